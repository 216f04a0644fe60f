package dev.riffle.structure;

import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;

/** A reason to hold rows. */
public interface Structure {
    /** The cells that it samples by. Structures whose families have the same group columns share the first. */
    FamilySpec family();

    /** Decides from exact statistics alone, never from draws, how densely to sample each cell. */
    Rates allocate(Family family, Space space);
}

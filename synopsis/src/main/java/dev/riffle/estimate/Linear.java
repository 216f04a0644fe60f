package dev.riffle.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The error of an estimate, to first order: a weighted sum of the errors of totals. */
public final class Linear {
    static final Linear EXACT = new Linear(new Term[0]);

    record Term(double factor, Residuals residuals) {}

    final Term[] terms;

    private Linear(Term[] terms) {
        this.terms = terms;
    }

    public static Linear of(Residuals residuals) {
        return new Linear(new Term[] {new Term(1, residuals)});
    }

    public Linear times(double factor) {
        Term[] scaled = new Term[terms.length];
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = new Term(terms[i].factor * factor, terms[i].residuals);
        }
        return new Linear(scaled);
    }

    public Linear plus(Linear other) {
        List<Term> all = new ArrayList<>(Arrays.asList(terms));
        for (Term term : other.terms) {
            int same = 0;
            while (same < terms.length && !terms[same].residuals.equals(term.residuals)) {
                same++;
            }
            if (same < terms.length) {
                all.set(same, new Term(terms[same].factor + term.factor, term.residuals));
            } else {
                all.add(term);
            }
        }
        all.removeIf(term -> term.factor == 0);
        return new Linear(all.toArray(new Term[0]));
    }
}

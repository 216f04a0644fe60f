package dev.riffle.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.riffle.block.Shelf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The boundaries between modules. They are checked here, since only this module sees them all. */
@Tag("slow")
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
            .withImportOption(location -> !location.contains("dev/riffle/testing/"))
            .importPackages("dev.riffle");

    private static final String[] FLINK_AND_KAFKA = {"org.apache.flink..", "org.apache.kafka..", "kafka.."};
    private static final String[] JDBC = {"java.sql..", "javax.sql.."};
    private static final String STORE = "dev.riffle.store..";
    private static final String SINK = "dev.riffle.store.flink..";
    private static final String JOBS = "dev.riffle.jobs..";
    private static final String CLIENT = "dev.riffle.client..";
    private static final String SERVER = "dev.riffle.server..";
    private static final String CLI = "dev.riffle.cli..";

    private static void forbid(DescribedPredicate<? super JavaClass> from, String... packages) {
        noClasses()
                .that(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages)
                .check(CLASSES);
    }

    private static DescribedPredicate<JavaClass> outside(String... packages) {
        return DescribedPredicate.not(resideInAnyPackage(packages));
    }

    @Test
    void synopsisUsesNoEngineAndNoOtherModule() {
        DescribedPredicate<JavaClass> synopsis = outside(STORE, JOBS, CLIENT, SERVER, CLI);

        forbid(synopsis, FLINK_AND_KAFKA);
        forbid(synopsis, STORE, JOBS, CLIENT, SERVER, CLI);
    }

    @Test
    void onlyTheStoreTheClientAndTheOuterEngineUseJdbc() {
        forbid(outside(STORE, CLIENT, "dev.riffle.server.outer.."), JDBC);
    }

    @Test
    void onlyTheServerAndBenchmarksUseDuckDb() {
        forbid(outside(SERVER, "dev.riffle.benchmarks.."), "org.duckdb..");
    }

    @Test
    void theServerUsesNeitherJobsNorTheCommand() {
        forbid(resideInAnyPackage(SERVER), FLINK_AND_KAFKA);
        forbid(resideInAnyPackage(SERVER), SINK, JOBS, CLI);
    }

    @Test
    void theStoreUsesFlinkOnlyInItsSink() {
        forbid(resideInAnyPackage(STORE).and(outside(SINK)), FLINK_AND_KAFKA);
        forbid(resideInAnyPackage(STORE).and(outside(SINK)), SINK);
        forbid(resideInAnyPackage(STORE), JOBS, CLIENT, SERVER, CLI, "org.apache.kafka..");
    }

    @Test
    void theClientOnlyReads() {
        forbid(resideInAnyPackage(CLIENT), FLINK_AND_KAFKA);
        forbid(resideInAnyPackage(CLIENT), SINK, JOBS, SERVER, CLI);
        noClasses()
                .that()
                .resideInAPackage(CLIENT)
                .should()
                .dependOnClassesThat()
                .haveSimpleName("StoreWriter")
                .check(CLASSES);
    }

    @Test
    void jobsUseNoClientServerOrCommand() {
        forbid(resideInAnyPackage(JOBS), CLIENT, SERVER, CLI);
    }

    @Test
    void theCommandsThemselvesUseNoFlinkOrKafka() {
        forbid(
                resideInAnyPackage("dev.riffle.cli", "dev.riffle.cli.terminal", "dev.riffle.cli.shell"),
                FLINK_AND_KAFKA);
    }

    @Test
    void onlyTheShellUsesJLine() {
        forbid(outside("dev.riffle.cli.shell"), "org.jline..");
    }

    @Test
    void onlyTheDefinitionPackageReadsYaml() {
        forbid(outside("dev.riffle.definition"), "org.snakeyaml..");
    }

    @Test
    void packagesAreNamedForConcepts() {
        classes()
                .should()
                .resideOutsideOfPackages("..util..", "..common..", "..impl..")
                .check(CLASSES);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void estimatesKnowNothingOfSqlPlansOrBlocks() {
        forbid(
                resideInAnyPackage("dev.riffle.estimate"),
                "dev.riffle.sql",
                "dev.riffle.plan",
                "dev.riffle.read",
                "dev.riffle.snapshot",
                "dev.riffle.block");
    }

    @Test
    void aNewStructureTouchesNoEstimator() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "dev.riffle.snapshot",
                        "dev.riffle.plan",
                        "dev.riffle.read",
                        "dev.riffle.aggregate",
                        "dev.riffle.estimate",
                        "dev.riffle.query")
                .and()
                .doNotHaveSimpleName("StoredEra")
                .and()
                .doNotHaveSimpleName("CellPages")
                .should()
                .dependOnClassesThat(
                        resideInAnyPackage("dev.riffle.structure..").or(JavaClass.Predicates.equivalentTo(Shelf.class)))
                .because("only the writers of blocks choose a shelf, and a family declares the rest")
                .check(CLASSES);
    }
}

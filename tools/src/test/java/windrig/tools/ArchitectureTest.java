package windrig.tools;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import windrig.config.FaultSpec;
import windrig.config.TowerSpec;
import windrig.config.WindSpec;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("windrig");
    private static final String[] LIBRARIES = {"windrig.config..", "windrig.plant..", "windrig.control.."};

    @Test
    void shouldKeepEachModuleToThoseBeneathIt() {
        Architectures.layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("config")
                .definedBy("windrig.config..")
                .layer("plant")
                .definedBy("windrig.plant..")
                .layer("control")
                .definedBy("windrig.control..")
                .layer("rig")
                .definedBy("windrig.rig..")
                .layer("tools")
                .definedBy("windrig.tools..")
                .whereLayer("config")
                .mayNotAccessAnyLayer()
                .whereLayer("plant")
                .mayOnlyAccessLayers("config")
                .whereLayer("control")
                .mayOnlyAccessLayers("config")
                .whereLayer("tools")
                .mayNotBeAccessedByAnyLayer()
                .check(CLASSES);
    }

    @Test
    void shouldHaveNoCycleOfPackages() {
        slices().matching("windrig.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void shouldKeepClocksThreadsAndSocketsOutOfTheLibraries() {
        noClasses()
                .that()
                .resideInAnyPackage(LIBRARIES)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.lang\\.Thread|java\\.time\\.Clock|java\\.util\\.concurrent\\.(.*Executor.*|locks\\..*)|.*Socket.*|org\\.eclipse\\.milo\\..*|io\\.(?!jhdf).*")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(CLASSES);
    }

    @Test
    void shouldShowTheControllerNeitherTheTrueWindNorTheTrueTower() {
        noClasses()
                .that()
                .resideInAPackage("windrig.control..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(WindSpec.class, TowerSpec.class, FaultSpec.class)
                .check(CLASSES);
    }
}

package windrig.control.law;

import java.util.function.Consumer;
import windrig.config.ControllerSpec;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.config.rotor.Rotor;
import windrig.control.Controller;
import windrig.control.plugin.Discon;
import windrig.control.plugin.InProcessFunction;
import windrig.control.plugin.JarController;
import windrig.control.softtower.SoftTowerController;

/** Makes the controller that a scenario describes. */
public final class Controllers {
    private Controllers() {}

    /** A fresh controller, for one run. */
    public static Controller create(Scenario scenario) {
        return create(scenario, System.err::println);
    }

    /** The same, with a place for what it warns of as it runs. */
    public static Controller create(Scenario scenario, Consumer<String> warnings) {
        ControllerSpec spec = scenario.controller();
        var rotor = new Rotor(scenario.believedTurbine());
        return switch (spec.kind()) {
            case K_OMEGA_SQUARED -> new TurbineController(rotor, scenario, OffsetLaw.NONE);
            case QLPV_MPC -> new TurbineController(rotor, scenario, new MpcLaw(rotor, spec));
            case EXCLUSION_ZONE -> new TurbineController(rotor, scenario, new ExclusionZone(rotor, spec));
            case DISCON -> new Discon(scenario, InProcessFunction::new, warnings);
            case SOFT_TOWER -> new SoftTowerController(scenario, warnings);
            case JAVA -> JarController.load(scenario);
            case EXTERNAL ->
                throw new BadInputException(
                        "controller.kind is external, which runs only in real time beside its own program; use `windrig plant`, or set another kind");
        };
    }
}

package windrig.control.plugin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import windrig.config.Scenario;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;
import windrig.control.Controller;

/** Loads a user's controller class, whose public constructor takes a {@link Scenario} or nothing. */
public final class JarController {
    private JarController() {}

    public static Controller load(Scenario scenario) {
        Path jar = requireNonNull(scenario.controller().jar());
        String name = requireNonNull(scenario.controller().className());
        try {
            // The loader lives as long as the class that it loads.
            var loader =
                    new URLClassLoader(new URL[] {jar.toRealPath().toUri().toURL()}, Controller.class.getClassLoader());
            Class<? extends Controller> type = Class.forName(name, true, loader).asSubclass(Controller.class);
            boolean takesScenario = Arrays.stream(type.getConstructors())
                    .anyMatch(c -> List.of(c.getParameterTypes()).equals(List.of(Scenario.class)));
            return takesScenario
                    ? type.getConstructor(Scenario.class).newInstance(scenario.asKnownToController())
                    : type.getConstructor().newInstance();
        } catch (IOException e) {
            throw BadInputException.unreadable(jar, e);
        } catch (ClassNotFoundException e) {
            throw new BadInputException(
                    jar, "has no class " + Words.quote(name) + "; give controller.class_name with its package");
        } catch (InvocationTargetException e) {
            throw new BadInputException(jar, "the constructor of " + name + " failed: " + e.getCause());
        } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
            throw new BadInputException(
                    jar,
                    name
                            + " must be a public windrig.control.Controller for this Java, with a public constructor that takes a Scenario or nothing ("
                            + e + ")");
        }
    }
}

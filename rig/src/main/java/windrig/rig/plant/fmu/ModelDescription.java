package windrig.rig.plant.fmu;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import windrig.config.input.BadInputException;
import windrig.config.input.Words;

/** What the rig needs of modelDescription.xml, of FMI 2 or 3. It is read as a stream, and may refer to no other file. */
final class ModelDescription {
    private static final int DEEPEST = 32;

    /**
     * One that holds a single number.
     *
     * @param unit empty if it states none
     */
    record Variable(String name, long reference, ValueType type, String causality, String unit) {
        boolean isInput() {
            return causality.equals("input");
        }
    }

    final Map<String, Variable> variables = new LinkedHashMap<>();

    /** Inputs that are arrays or text. */
    final List<String> otherInputs = new ArrayList<>();

    boolean isVersion3;
    String identifier = "";
    String token = "";
    String tool = "";

    /** The step that it must be given, or NaN. */
    double fixedStepS = Double.NaN;

    private final Path file;
    private final Map<String, Unit> units = new HashMap<>();
    private final Map<String, String> unitsOfTypes = new HashMap<>();

    /** The attributes of each element that is open, with its tag under the empty name. */
    private final List<Map<String, String>> open = new ArrayList<>();

    ModelDescription(Path file, InputStream xml) {
        this.file = file;
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        int line = 1;
        try {
            XMLStreamReader reader = factory.createXMLStreamReader(xml);
            while (reader.hasNext()) {
                int event = reader.next();
                line = reader.getLocation().getLineNumber();
                if (event == XMLStreamConstants.DTD || open.size() > DEEPEST) {
                    throw problem(line, "has a DOCTYPE or nests deeper than " + DEEPEST + ", as no FMU needs to");
                } else if (event == XMLStreamConstants.START_ELEMENT) {
                    start(reader);
                } else if (event == XMLStreamConstants.END_ELEMENT) {
                    end(open.remove(open.size() - 1));
                }
            }
        } catch (XMLStreamException e) {
            throw problem(
                    e.getLocation() == null ? line : e.getLocation().getLineNumber(),
                    "is not valid XML: "
                            + String.valueOf(e.getMessage())
                                    .replaceFirst("(?s).*Message: ", "")
                                    .replaceFirst("\\.$", ""));
        } catch (NumberFormatException e) {
            throw problem(line, "lacks a number, or has text in its place");
        }
        if (!identifier.matches("[\\w.-]+")) {
            throw new BadInputException(file, "is not for co-simulation; export it so, with its solver inside");
        }
    }

    /** By its name where that is a known one, since tools disagree on whether a revolution is 1 or 2π. */
    Optional<Unit> unit(String name) {
        return Unit.named(name).or(() -> Optional.ofNullable(units.get(name)));
    }

    private void start(XMLStreamReader reader) {
        Map<String, String> element = new HashMap<>(Map.of("", reader.getLocalName()));
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            element.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
        }
        if (open.isEmpty()) {
            String version = text(element, "fmiVersion");
            if (!version.matches("[23]\\..*")) {
                throw new BadInputException(file, "is for FMI " + Words.quote(version) + "; export it for FMI 2 or 3");
            }
            isVersion3 = version.startsWith("3");
            token = text(element, isVersion3 ? "instantiationToken" : "guid");
            tool = text(element, "generationTool");
        }
        open.add(element);
    }

    private void end(Map<String, String> element) {
        String section = open.size() > 1 ? text(open.get(1), "") : "";
        String tag = text(element, "");
        if (open.size() == 1 && tag.equals("CoSimulation")) {
            identifier = text(element, "modelIdentifier");
            fixedStepS = Double.parseDouble(element.getOrDefault("fixedInternalStepSize", "NaN"));
        } else if (open.size() == 3) {
            Map<String, String> parent = open.get(2);
            if (section.equals("UnitDefinitions") && tag.equals("BaseUnit")) {
                define(text(parent, "name"), element);
            } else if (tag.equals("Dimension")) {
                parent.put("", "array");
            } else if (!isVersion3 && !tag.equals("Annotations")) {
                // FMI 2 has the type, and its attributes, in an element within.
                parent.putAll(element);
            }
        } else if (open.size() == 2 && section.equals("TypeDefinitions")) {
            unitsOfTypes.put(text(element, "name"), text(element, "unit"));
        } else if (open.size() == 2 && section.equals("ModelVariables")) {
            add(element);
        }
    }

    private void define(String name, Map<String, String> base) {
        if (Stream.of("A", "K", "mol", "cd", "offset").allMatch(other -> number(base, other, 0) == 0)) {
            units.put(
                    name,
                    new Unit(number(base, "factor", 1), (int) number(base, "kg", 0), (int) number(base, "m", 0), (int)
                            number(base, "s", 0)));
        }
    }

    private void add(Map<String, String> element) {
        String name = text(element, "name");
        String causality = element.getOrDefault("causality", "local");
        String unit = element.getOrDefault("unit", unitsOfTypes.getOrDefault(text(element, "declaredType"), ""));
        Optional<ValueType> type = ValueType.of(text(element, ""), isVersion3);
        if (type.isPresent()) {
            variables.put(
                    name,
                    new Variable(
                            name,
                            Long.parseLong(text(element, "valueReference").strip()),
                            type.get(),
                            causality,
                            unit));
        } else if (causality.equals("input")) {
            otherInputs.add(name);
        }
    }

    private static String text(Map<String, String> element, String attribute) {
        return element.getOrDefault(attribute, "");
    }

    private static double number(Map<String, String> element, String attribute, double otherwise) {
        return element.containsKey(attribute) ? Double.parseDouble(text(element, attribute)) : otherwise;
    }

    private BadInputException problem(int line, String problem) {
        return new BadInputException(
                file, "modelDescription.xml:" + line + " " + Words.printable(problem) + "; export the FMU again");
    }
}

package windrig.rig.host;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windrig.config.input.Words;

/** A host's working folder. */
public final class WorkFolder {
    private static final String OURS = "output\\.log|crash\\.log|windrig\\..*";
    private static final int MOST_LINKS = 1000;
    private static final int LAST_LINES = 5;
    private static final int TAIL_BYTES = 4096;

    final Path path;

    private final boolean temporary;

    /** With no path, a temporary one. */
    public WorkFolder(@Nullable Path wanted) throws IOException {
        temporary = wanted == null;
        path = (wanted == null ? Files.createTempDirectory("windrig-host") : Files.createDirectories(wanted))
                .toRealPath();
    }

    public Path path() {
        return path;
    }

    /**
     * Until it is closed, it also holds a link to each entry of the user's own working folder, so that a library still
     * finds what it opens by a relative path, and what it makes stays with the run.
     */
    WorkFolder linkingOwnFolder() throws IOException {
        for (File entry : entries(Path.of("").toRealPath()).limit(MOST_LINKS).toList()) {
            Path link = path.resolve(entry.getName());
            if (!entry.getName().matches(OURS) && !Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
                try {
                    Files.createSymbolicLink(link, entry.toPath());
                } catch (IOException | UnsupportedOperationException e) {
                    // This file system has no links.
                    break;
                }
            }
        }
        return this;
    }

    private static Stream<File> entries(Path folder) {
        return Arrays.stream(requireNonNullElse(folder.toFile().listFiles(), new File[0]))
                .sorted();
    }

    /** All that the library prints. */
    public static Path log(Path folder) {
        return folder.resolve("output.log");
    }

    /** The last lines that the library printed, after a colon; or nothing. Of a crash report, only where it happened. */
    public static String lastWords(Path folder) {
        try (var log = new RandomAccessFile(log(folder).toFile(), "r")) {
            byte[] tail = new byte[(int) Math.min(TAIL_BYTES, log.length())];
            log.seek(log.length() - tail.length);
            log.readFully(tail);
            List<String> lines = new String(tail, StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#") || line.matches("# +(SIG|EXCEPTION_|C +\\[).*"))
                    .map(line -> line.replaceFirst("^# +", "")
                            .replaceFirst(" at pc=.*", "")
                            .strip())
                    .filter(line -> !line.isEmpty())
                    .toList();
            return lines.isEmpty()
                    ? ""
                    : ": "
                            + Words.printable(String.join(
                                    " | ", lines.subList(Math.max(0, lines.size() - LAST_LINES), lines.size())));
        } catch (IOException e) {
            return "";
        }
    }

    static void removeLinks(Path folder) {
        entries(folder).filter(entry -> Files.isSymbolicLink(entry.toPath())).forEach(File::delete);
    }

    /** Leaves what the library made. A folder with nothing in it goes. */
    public void close() {
        removeLinks(path);
        if (temporary) {
            delete(path.toFile());
        } else if (log(path).toFile().length() == 0) {
            log(path).toFile().delete();
            path.toFile().delete();
        }
    }

    /** With all that is in it. Links are not followed. */
    public static void delete(File entry) {
        if (!Files.isSymbolicLink(entry.toPath())) {
            entries(entry.toPath()).forEach(WorkFolder::delete);
        }
        entry.delete();
    }
}

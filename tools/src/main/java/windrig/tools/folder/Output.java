package windrig.tools.folder;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windrig.config.input.BadInputException;
import windrig.rig.event.CannotRunException;

/** Where results go. Nothing that is already there is overwritten, and no file is ever seen half written. */
public final class Output {
    private Output() {}

    /** The folder asked for, which must be new or empty; by default a new one under {@code runs}. */
    public static Path newFolder(@Nullable Path wanted, String name) {
        try {
            if (wanted != null) {
                if (Files.exists(wanted) && !isEmptyFolder(wanted)) {
                    throw new BadInputException(
                            wanted, "is already in use, and is never overwritten; give --out a new folder");
                }
                return Files.createDirectories(wanted);
            }
            String safe = name.replaceAll("[^\\w.-]+", "-");
            String stem = LocalDateTime.now(ZoneId.systemDefault())
                            .format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-", Locale.ROOT))
                    + safe.substring(0, Math.min(40, safe.length()));
            Path runs = Files.createDirectories(Path.of("runs"));
            return IntStream.range(1, 1000)
                    .mapToObj(i -> runs.resolve(i == 1 ? stem : stem + "-" + i))
                    .filter(folder -> folder.toFile().mkdir())
                    .findFirst()
                    .orElseThrow(() -> new AccessDeniedException("runs"));
        } catch (IOException e) {
            throw new CannotRunException("cannot make the output folder; give --out one that you can write to", e);
        }
    }

    /** Refuses a file that exists. */
    public static Path newFile(Path file) {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInputException(file, "exists, and is never overwritten; give --out a new name");
        }
        return file;
    }

    public static void write(Path file, String text) {
        Path part = file.resolveSibling("." + file.getFileName() + "." + UUID.randomUUID() + ".part");
        try {
            Files.move(Files.write(part, text.getBytes(StandardCharsets.UTF_8)), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            part.toFile().delete();
            throw new CannotRunException("cannot write " + file, e);
        }
    }

    private static boolean isEmptyFolder(Path path) {
        String[] entries = path.toFile().list();
        return entries != null && entries.length == 0;
    }
}

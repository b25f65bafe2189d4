package dev.gapzero.python;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClassNamesTest {
  private static final Pattern NAMED =
      Pattern.compile("(?:java\\(\"(?!java\\.)|\"dev\\.gapzero\\.)([\\w.$]+)\"");

  @Test
  void everyClassThatPythonNamesExists() throws IOException, ClassNotFoundException {
    int found = 0;
    try (Stream<Path> files = Files.list(Path.of("src/python/gapzero"))) {
      for (Path file : files.filter(name -> name.toString().endsWith(".py")).toList()) {
        for (Matcher name = NAMED.matcher(Files.readString(file)); name.find(); found++) {
          Class.forName("dev.gapzero." + name.group(1));
        }
      }
    }
    assertTrue(found > 20, "only " + found + " names were found");
  }
}

package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.io.ModelReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class FlagNamesTest {
  private static final CommandLine COMMANDS = Commands.tree(Terminal.silent(), "");

  /** A comment or a character, or in group 1 a string. */
  private static final Pattern LITERAL =
      Pattern.compile(
          "(?s)//[^\\n]*+|/\\*.*?\\*/|'(?:\\\\.|[^'\\\\])++'|(\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\])*+\")");

  /** Other programs have an -o too, and "gapzero sweep checkpoint" opens a stored file. */
  private static final Pattern CANDIDATE =
      Pattern.compile("--[a-z][a-z-]*|(?<![\\w-])-o(?= )|gapzero [a-z]+\\b(?! checkpoint)");

  /** All flags, and each command after the program's name. */
  private static Set<String> wordsOf(CommandLine command) {
    Set<String> words = new HashSet<>(command.getCommandSpec().optionsMap().keySet());
    words.add(command.getCommandSpec().qualifiedName());
    command.getSubcommands().values().forEach(inner -> words.addAll(wordsOf(inner)));
    return words;
  }

  private static List<String> flagsIn(String source, Set<String> words) {
    return LITERAL
        .matcher(source)
        .results()
        .filter(match -> match.group(1) != null)
        .flatMap(match -> CANDIDATE.matcher(match.group(1)).results())
        .map(MatchResult::group)
        .filter(words::contains)
        .toList();
  }

  @Test
  void noStringOutsideTheCommandLineNamesAFlag() throws IOException {
    Set<String> words = wordsOf(COMMANDS);
    assertEquals(
        List.of("--force", "-o", "gapzero methods"),
        flagsIn(
            "/* --all */ f('\"', \"use --force\", \"-o k=1; gapzero methods\", \"--ptx\");",
            words));
    List<String> found = new ArrayList<>();
    for (String root : List.of("src/main/java", "src/spark/java", "src/vector/java")) {
      try (Stream<Path> files = Files.walk(Path.of(root))) {
        for (Path file :
            files
                .filter(
                    name -> name.toString().endsWith(".java") && !name.getParent().endsWith("cli"))
                .toList()) {
          flagsIn(Files.readString(file), words).forEach(flag -> found.add(file + ": " + flag));
        }
      }
    }
    assertEquals(List.of(), found, "name these through base.Control");
  }

  @Test
  void eachControlIsAFlagOrACommandThatExists() {
    Set<String> words = wordsOf(COMMANDS);
    words.add("gapzero -=");
    for (Control control : Control.values()) {
      assertTrue(words.contains(new FlagNames().name(control)), control.name());
    }
  }

  @Test
  void oneMistakeNamesAFlagOnlyOnTheCommandLine(@TempDir Path folder) throws IOException {
    Path model = Files.writeString(folder.resolve("m.mod"), "param a; var x; c: x = a;");
    String shown = Cli.run("solve", model).err();
    String thrown = assertThrows(InputException.class, () -> ModelReader.read(model)).getMessage();
    assertTrue(shown.contains("with --set, or"), shown);
    assertTrue(thrown.contains("with an override, or"), thrown);
  }
}

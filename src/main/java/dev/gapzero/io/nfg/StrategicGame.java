package dev.gapzero.io.nfg;

import dev.gapzero.expr.Real;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What a .nfg file says.
 *
 * @param players their labels, which may be empty or repeated
 * @param strategies each player's labels
 * @param payoffs for each profile, each player's payoff. The first player's strategy runs fastest.
 */
record StrategicGame(List<String> players, List<List<String>> strategies, List<Real[]> payoffs) {
  private static final int MOST_PLAYERS = 100;
  private static final int MOST_STRATEGIES = 100_000;
  private static final int MOST_PAYOFFS = 4_000_000;

  static StrategicGame parse(String file, String text) {
    NfgScanner in = new NfgScanner(file, text);
    readPreamble(in);
    List<String> players = labels(in, "a player's name");
    if (players.isEmpty() || players.size() > MOST_PLAYERS) {
      throw in.error("a game needs from 1 to " + MOST_PLAYERS + " players; correct the list");
    }
    List<List<String>> strategies = new ArrayList<>();
    in.expect('{', "before the strategies");
    long profiles = 1;
    while (strategies.size() < players.size()) {
      List<String> own =
          in.peek() == '{'
              ? labels(in, "a strategy's name")
              : Collections.nCopies(
                  in.whole(
                      "for each player a list of strategies, or their number", 1, MOST_STRATEGIES),
                  "");
      profiles *= own.size();
      if (own.isEmpty()) {
        throw in.error("this player has no strategy; give each at least one");
      }
      if (profiles * players.size() > MOST_PAYOFFS || own.size() > MOST_STRATEGIES) {
        throw in.error(
            "the game is past the limit of "
                + MOST_PAYOFFS
                + " payoffs, or of "
                + MOST_STRATEGIES
                + " strategies; make it smaller");
      }
      strategies.add(own);
    }
    in.expect('}', "after the strategies of " + players.size() + " players");
    if (in.peek() == '"') {
      in.label("a comment");
    }
    return new StrategicGame(players, strategies, readTable(in, players.size(), (int) profiles));
  }

  private static void readPreamble(NfgScanner in) {
    String kind = in.word();
    if (!kind.equals("NFG")) {
      throw in.error(
          kind.equals("EFG")
              ? "this is a game in extensive form; export its strategic form from Gambit"
              : "this is no game in Gambit's strategic form, which starts with NFG 1 R");
    }
    if (!in.word().equals("1")) {
      throw in.needs("the version 1");
    }
    if (!List.of("R", "D").contains(in.word())) {
      throw in.needs("the letter R");
    }
    in.label("the game's title");
  }

  private static List<String> labels(NfgScanner in, String what) {
    in.expect('{', "before " + what);
    List<String> labels = new ArrayList<>();
    while (!in.accept('}')) {
      labels.add(in.label(what));
    }
    return labels;
  }

  private static List<Real[]> readTable(NfgScanner in, int players, int profiles) {
    List<Real[]> outcomes = new ArrayList<>();
    if (in.accept('{')) {
      outcomes.add(Collections.nCopies(players, Real.ZERO).toArray(Real[]::new));
      while (!in.accept('}')) {
        in.expect('{', "before an outcome");
        in.label("the outcome's name");
        outcomes.add(readPayoffs(in, players));
        in.expect('}', "after the payoffs of " + players + " players");
        if ((long) outcomes.size() * players > 2L * MOST_PAYOFFS) {
          throw in.error(
              "the game is past the limit of " + MOST_PAYOFFS + " payoffs; make it smaller");
        }
      }
    }
    List<Real[]> table = new ArrayList<>();
    while (table.size() < profiles) {
      if (in.peek() == 0) {
        throw in.error(
            "the file ends after "
                + table.size()
                + " of "
                + profiles
                + " strategy profiles; add the rest, or correct the strategies");
      }
      table.add(
          outcomes.isEmpty()
              ? readPayoffs(in, players)
              : outcomes.get(in.whole("an outcome's number", 0, outcomes.size() - 1)));
    }
    if (in.peek() != 0) {
      throw in.error(
          "the file goes on after all "
              + profiles
              + " strategy profiles; remove the rest, or correct the strategies");
    }
    return table;
  }

  private static Real[] readPayoffs(NfgScanner in, int players) {
    Real[] payoffs = new Real[players];
    for (int player = 0; player < players; player++) {
      payoffs[player] = in.payoff();
    }
    return payoffs;
  }
}

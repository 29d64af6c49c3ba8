package dev.rubric.jpa.internal.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Sorts the rows to delete into rounds, so that each goes before all that own it. Its level does not tell, since a row
 * may have two owners, and a root may lie beneath another.
 */
final class DeleteOrder {
    private DeleteOrder() {}

    /** Rows that own each other in a ring come first and together, for the database to judge. */
    static List<List<TreeNode>> rounds(List<List<TreeNode>> levels) {
        Map<TreeNode, Integer> ownersLeft = new LinkedHashMap<>();
        Map<TreeNode, List<TreeNode>> owned = new HashMap<>();
        List<TreeNode> round = new ArrayList<>();
        for (TreeNode node :
                levels.stream().flatMap(List::stream).filter(DeleteOrder::goes).toList()) {
            List<TreeNode> owners = Stream.concat(Stream.ofNullable(node.parent), node.otherOwners.stream())
                    .filter(DeleteOrder::goes)
                    .toList();
            owners.forEach(owner ->
                    owned.computeIfAbsent(owner, first -> new ArrayList<>()).add(node));
            if (owners.isEmpty()) {
                round.add(node);
            } else {
                ownersLeft.put(node, owners.size());
            }
        }
        List<List<TreeNode>> rounds = new ArrayList<>();
        while (!round.isEmpty()) {
            rounds.add(round);
            List<TreeNode> next = new ArrayList<>();
            for (TreeNode owner : round) {
                for (TreeNode node : owned.getOrDefault(owner, List.of())) {
                    if (ownersLeft.merge(node, -1, Integer::sum) == 0) {
                        ownersLeft.remove(node);
                        next.add(node);
                    }
                }
            }
            round = next;
        }
        rounds.add(List.copyOf(ownersLeft.keySet()));
        Collections.reverse(rounds);
        return rounds;
    }

    private static boolean goes(TreeNode node) {
        return node.writes() && node.kind.deletes();
    }
}

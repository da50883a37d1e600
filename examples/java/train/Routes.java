import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

public class Routes {
    private final Map<String, List<String>> roads;

    public Routes(Map<String, List<String>> roads) {
        this.roads = roads;
    }

    public boolean connects(String from, String to) {
        Set<String> seen = new HashSet<>();
        Deque<String> waiting = new ArrayDeque<>();
        waiting.add(from);
        while (!waiting.isEmpty()) {
            String town = waiting.remove();
            if (town.equals(to)) {
                return true;
            }
            List<String> neighbours = roads.get(town);
            if (neighbours != null && seen.add(town)) {
                waiting.addAll(neighbours);
            }
        }
        return false;
    }

    public boolean canDrive(List<String> stops) {
        if (stops == null || stops.isEmpty()) {
            return false;
        }
        for (int i = 0; i < stops.size() - 1; i++) {
            String here = stops.get(i);
            String next = stops.get(i + 1);
            if (!connects(here, next)) {
                return false;
            }
        }
        return true;
    }
}

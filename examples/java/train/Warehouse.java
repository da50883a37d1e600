import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public class Warehouse {
    private final Map<String, Integer> stock = new HashMap<>();
    private final List<String> journal = new ArrayList<>();

    public void receive(String article, int quantity) {
        if (article == null || article.isEmpty()) {
            throw new IllegalArgumentException("an article needs a name");
        }
        if (quantity <= 0) {
            throw new IllegalArgumentException("nothing was received");
        }
        int present = stock.getOrDefault(article, 0);
        stock.put(article, present + quantity);
        journal.add("received " + article);
    }

    public boolean ship(String article, int quantity) {
        if (!stock.containsKey(article)) {
            return false;
        }
        int present = stock.get(article);
        if (present < quantity) {
            journal.add("short of " + article);
            return false;
        }
        stock.put(article, present - quantity);
        journal.add("shipped " + article);
        return true;
    }

    public int total() {
        int total = 0;
        for (Integer quantity : stock.values()) {
            if (quantity != null && quantity > 0) {
                total += quantity;
            }
        }
        return total;
    }

    public String lastEntry() {
        if (journal.isEmpty()) {
            return null;
        }
        return journal.get(journal.size() - 1);
    }
}

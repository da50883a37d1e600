import java.util.ArrayList;
import java.util.List;

public class Invoice {
    private final List<String> articles = new ArrayList<>();
    private final List<Long> prices = new ArrayList<>();

    public void add(String article, long cents) {
        if (article == null || article.isBlank()) {
            throw new IllegalArgumentException("an item needs a name");
        }
        articles.add(article.trim());
        prices.add(cents);
    }

    public long total(String voucher) {
        long total = 0;
        for (int i = 0; i < prices.size(); i++) {
            total += prices.get(i);
        }
        if (voucher != null && voucher.startsWith("TEN")) {
            long discount = total / 10;
            return total - discount;
        }
        return total;
    }

    public boolean remove(String article) {
        int position = articles.indexOf(article);
        if (position < 0) {
            return false;
        }
        articles.remove(position);
        prices.remove(position);
        return true;
    }

    public String lastArticle() {
        if (articles.isEmpty()) {
            throw new IllegalStateException("the invoice is empty");
        }
        return articles.get(articles.size() - 1);
    }
}

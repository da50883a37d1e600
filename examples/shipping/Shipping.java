/** What delivery costs, in cents. It has one bug, which ShippingTest shows. */
public class Shipping {
    static final int FREE_FROM = 5000;
    static final int BASE = 490;
    static final int PER_KILO = 60;

    static int cost(int orderCents, int kilos) {
        if (orderCents > FREE_FROM) {
            return 0;
        }
        return BASE + kilos * PER_KILO;
    }
}

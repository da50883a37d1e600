public class ShippingTest {
    public static void main(String[] args) {
        expect(610, 1200, 2);
        expect(550, 4999, 1);
        expect(0, 5000, 1);
        expect(0, 9000, 30);
        System.out.println("all pass");
    }

    static void expect(int wanted, int orderCents, int kilos) {
        int cost = Shipping.cost(orderCents, kilos);
        if (cost != wanted) {
            System.out.println("an order of " + orderCents + " costs " + cost + ", not " + wanted);
            System.exit(1);
        }
    }
}

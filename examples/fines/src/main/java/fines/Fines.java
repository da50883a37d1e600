package fines;

/** What a library charges for a book that comes back late, in cents. */
public class Fines {
  private static final int GRACE_DAYS = 3;
  private static final int CENTS_A_DAY = 20;
  private static final int MOST = 500;

  public static int fine(int daysLate, boolean isChild) {
    if (daysLate < GRACE_DAYS) {
      return 0;
    }
    int cents = Math.min(daysLate * CENTS_A_DAY, MOST);
    if (isChild) {
      cents /= 2;
    }
    return cents;
  }
}

package fines;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class FinesTest {
  @Test
  void onTimeIsFree() {
    assertEquals(0, Fines.fine(0, false));
  }

  @Test
  void oneDayIsFree() {
    assertEquals(0, Fines.fine(1, false));
  }

  @Test
  void threeDaysAreFree() {
    assertEquals(0, Fines.fine(3, false));
  }

  @Test
  void fourDaysAreCharged() {
    assertEquals(80, Fines.fine(4, false));
  }

  @Test
  void childrenPayHalf() {
    assertEquals(100, Fines.fine(10, true));
  }

  @Test
  void thereIsALimit() {
    assertEquals(500, Fines.fine(90, false));
  }
}

package dev.rowsieve.engine.gate;

import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.spill.Figures;
import java.io.IOException;

final class Crowd {
  static Limit lower(Workers workers, Figures misfits, Limit limit, long usable)
      throws IOException {
    return limit;
  }
}

package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.detect.Figure;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.sketch.SketchPlan;
import dev.rowsieve.engine.store.StoreDecoder;
import dev.rowsieve.engine.store.StoreEncoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/// The bytes of a [ScoringModel]. Format version 1 has no model of the good rows and no list of
/// figures.
final class ScoringFormat {
  private ScoringFormat() {}

  static void write(ScoringModel scoring, StoreEncoder out) throws IOException {
    MeasuringSetup setup = scoring.setup();
    out.constant(scoring.precision());
    out.standardizer(setup.standardizer());
    out.constant(setup.sketch().family());
    out.writeInt(setup.sketch().size());
    out.writeDouble(setup.sketch().epsilon());
    out.writeLong(setup.seed());
    out.subspace(setup.subspace());
    out.goodRows(setup.goodRows());
    out.texts(Figures.names(scoring.figures()));
    out.gate(scoring.gate());
    out.constant(scoring.gaps().rule());
    out.numbers(scoring.gaps().centres());
  }

  static ScoringModel read(StoreDecoder in) throws IOException {
    Precision precision = Precision.valueOf(in.text());
    MeasuringSetup setup =
        new MeasuringSetup(
            in.standardizer(),
            new SketchPlan(SketchFamily.valueOf(in.text()), in.readInt(), in.readDouble()),
            in.readLong(),
            in.subspace(),
            in.version() == 1 ? null : in.goodRows());
    List<Figure> figures = new ArrayList<>();
    if (in.version() == 1) {
      figures.addAll(
          setup.subspace() == null ? List.of(Figures.NORM) : List.of(Figures.NORM, Figures.MISFIT));
    } else {
      for (String name : in.texts()) {
        figures.add(Figures.named(name));
      }
    }
    return new ScoringModel(
        precision,
        figures,
        setup,
        in.gate(),
        new GapRule(Missing.valueOf(in.text()), in.numbers()));
  }
}

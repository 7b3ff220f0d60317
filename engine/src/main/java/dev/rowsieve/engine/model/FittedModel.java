package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.sketch.SketchPlan;
import dev.rowsieve.engine.store.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/// A model, and its stored form: the fields below in order, in an [Envelope].
public final class FittedModel implements Model {
  private static final Envelope ENVELOPE =
      new Envelope("RSVMODEL", 1, "model", "Copy it again, or fit again.");

  private final double[][] components;
  private final double[] singularValues;
  private final long retainedRows;
  private final double[] shares;
  private final double[] mean;
  private final double[] scale;
  private final Standard standard;

  /// Keeps the arrays.
  public FittedModel(
      double[][] components,
      double[] singularValues,
      long retainedRows,
      double[] shares,
      double[] mean,
      double[] scale,
      Standard standard) {
    this.components = components;
    this.singularValues = singularValues;
    this.retainedRows = retainedRows;
    this.shares = shares;
    this.mean = mean;
    this.scale = scale;
    this.standard = standard;
  }

  public static Model readFrom(InputStream stream) throws IOException {
    return ENVELOPE.read(
        stream,
        in ->
            new FittedModel(
                in.matrix(),
                in.numbers(),
                in.readLong(),
                in.numbers(),
                in.numbers(),
                in.numbers(),
                new Standard(
                    Precision.valueOf(in.text()),
                    in.frame(),
                    new SketchPlan(SketchFamily.valueOf(in.text()), in.readInt(), in.readDouble()),
                    in.readLong(),
                    in.subspace(),
                    in.gate(),
                    new Gaps(Missing.valueOf(in.text()), in.numbers()))));
  }

  @Override
  public void writeTo(OutputStream stream) throws IOException {
    ENVELOPE.write(
        stream,
        out -> {
          out.matrix(components);
          out.numbers(singularValues);
          out.writeLong(retainedRows);
          out.numbers(shares);
          out.numbers(mean);
          out.numbers(scale);
          out.constant(standard.precision());
          out.frame(standard.frame());
          out.constant(standard.sketch().family());
          out.writeInt(standard.sketch().size());
          out.writeDouble(standard.sketch().epsilon());
          out.writeLong(standard.seed());
          out.subspace(standard.subspace());
          out.gate(standard.gate());
          out.constant(standard.gaps().rule());
          out.numbers(standard.gaps().centres());
        });
  }

  @Override
  public int rank() {
    return components.length;
  }

  @Override
  public int columnCount() {
    return mean.length;
  }

  @Override
  public Precision precision() {
    return standard.precision();
  }

  @Override
  public double[] component(int index) {
    return components[index].clone();
  }

  @Override
  public double[] singularValues() {
    return singularValues.clone();
  }

  @Override
  public double[] explainedVarianceRatio() {
    return shares.clone();
  }

  @Override
  public double[] mean() {
    return mean.clone();
  }

  @Override
  public double[] scale() {
    return scale.clone();
  }

  @Override
  public double[] deviations() {
    double[] deviations = singularValues.clone();
    Vectors.scale(deviations, 1 / Math.sqrt((double) Math.max(1, retainedRows - 1)));
    return deviations;
  }

  Standard standard() {
    return standard;
  }

  /// Not to be changed.
  double[][] components() {
    return components;
  }

  Frame frame() {
    return new Frame(mean, scale, 1);
  }

  @Override
  public RowJudge newJudge() {
    return BlockJudge.of(standard, standard.gaps());
  }
}

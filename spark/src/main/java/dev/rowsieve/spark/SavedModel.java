package dev.rowsieve.spark;

import dev.rowsieve.formats.result.BareResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import scala.Option;

/// A saved model: a result folder, with Spark's record of the parameters in a subfolder.
final class SavedModel {
  private static final String METADATA = "metadata";

  private SavedModel() {}

  static MLWriter writer(RowsieveModel model, BareResult result) {
    return new MLWriter() {
      // Spark has already refused or emptied a folder that exists.
      @Override
      public void saveImpl(String path) {
        DefaultParamsWriter.saveMetadata(model, path, sparkSession());
        try {
          HadoopFolder.at(path, sparkSession()).write(result);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  static final class ModelReader extends MLReader<RowsieveModel> {
    @Override
    public RowsieveModel load(String path) {
      try {
        HadoopFolder folder = HadoopFolder.at(path, sparkSession());
        BareResult result = folder.read();
        if (!folder.holds(METADATA)) {
          return new RowsieveModel(Identifiable.randomUID("rowsieve"), result);
        }
        var metadata =
            DefaultParamsReader.loadMetadata(path, sparkSession(), RowsieveModel.class.getName());
        RowsieveModel model = new RowsieveModel(metadata.uid(), result);
        metadata.getAndSetParams(model, Option.empty());
        return model;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}

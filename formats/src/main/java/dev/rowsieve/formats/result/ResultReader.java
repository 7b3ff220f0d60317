package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.InputFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/// Opens what a result folder holds.
public final class ResultReader {
  private ResultReader() {}

  public static Model model(Path folder) {
    if (!Files.isRegularFile(ResultFile.SUMMARY.in(folder))) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          folder
              + ": there is no summary.json, so this is no complete result. Check the path, or finish the fit.");
    }
    Path file = ResultFile.MODEL.in(folder);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return Model.readFrom(in);
    } catch (IOException e) {
      throw InputFile.unopenable(file, e);
    } catch (RowsieveException e) {
      throw new RowsieveException(e.kind(), file.toString(), String.valueOf(e.getMessage()), e);
    }
  }
}

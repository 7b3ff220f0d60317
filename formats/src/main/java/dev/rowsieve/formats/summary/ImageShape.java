package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.engine.summary.Documents;
import java.util.List;

/// How the values of a row make a picture, line after line.
public record ImageShape(int height, int width) implements Documents.Tuple {
  @Override
  public List<Number> values() {
    return List.of(height, width);
  }

  /// Throws unless rows of this length are such pictures. A negative length is not yet known.
  public void require(int columnCount) {
    if (columnCount >= 0 && !fits(columnCount)) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          OptionNames.spell("`imageShape` ")
              + height
              + "x"
              + width
              + " makes "
              + (long) height * width
              + " pixels, but a row has "
              + columnCount
              + " values. Give a shape whose product is that.");
    }
  }

  public boolean fits(int columnCount) {
    return height > 0 && (long) height * width == columnCount;
  }
}

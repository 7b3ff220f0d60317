package dev.rowsieve.cli.report;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.result.Tree;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// How the values of a row make a picture, line after line.
public record ImageShape(int height, int width) {
  /// From the `image_shape` of a summary; null if it has none.
  public static @Nullable ImageShape in(Tree summary) {
    Tree shape = summary.get("image_shape");
    return shape.exists()
        ? new ImageShape((int) shape.at(0).count(), (int) shape.at(1).count())
        : null;
  }

  /// For a summary.
  public List<Integer> asList() {
    return List.of(height, width);
  }

  /// Throws unless rows of this length are such pictures. A negative length is not yet known.
  public void require(int columnCount) {
    if (columnCount >= 0 && !fits(columnCount)) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          "--image-shape "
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

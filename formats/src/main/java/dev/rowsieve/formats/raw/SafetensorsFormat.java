package dev.rowsieve.formats.raw;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FlatArray;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.NamedArray;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/// Opens one tensor of a safetensors file. Values are little-endian and in C order.
///
/// ```text
/// length   {"name": {"dtype": "F32", "shape": [3, 2], "data_offsets": [0, 24]}, ...}   data
/// uint64   `length` bytes of JSON; the offsets count from its end
/// ```
public final class SafetensorsFormat extends InputFormat {
  private static final int MOST_DIMENSIONS = 64;

  /// A number of the header, and where its digits lie in the file.
  record Size(long value, long position, int digits) {}

  /// `start` and `end` count from the end of the header.
  record Tensor(NamedArray array, List<Size> shape, Size start, Size end) {
    long bytes() {
      return end.value - start.value;
    }
  }

  public SafetensorsFormat() {
    super("safetensors", OptionGroup.SELECT);
  }

  @Override
  public Evidence recognise(InputHead head) {
    String bytes = head.bytes();
    return certainIf(
        bytes.startsWith("\0\0\0\0{", Integer.BYTES)
            && bytes.length() > 9
            && "\"} \n".indexOf(bytes.charAt(9)) >= 0);
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    FileSource file = source.asFile("safetensors");
    long dataStart = dataStart(file);
    List<Tensor> tensors = readHeader(file, dataStart);
    List<NamedArray> arrays = tensors.stream().map(Tensor::array).toList();
    Tensor tensor =
        tensors.get(arrays.indexOf(NamedArray.choose(file, arrays, options.wanted().select())));
    NumberType type = NumberType.named(tensor.array.typeName());
    if (type == null) {
      throw file.refusal(
          "tensors of type " + tensor.array.typeName() + " cannot be read. Save it as F32.");
    }
    long start = tensor.start.value;
    long end = tensor.end.value;
    if (start > end || end > file.size() - dataStart) {
      throw damaged(file, "the tensor's data lies beyond its end");
    }
    int columnCount = NamedArray.columnCount(file, tensor.array.shape());
    Description matrix =
        new Description(
            "safetensors",
            tensor.array.shape().getFirst(),
            columnCount,
            type,
            tensor.array.names(arrays));
    return FlatArray.byRow(matrix, 0, ByteOrder.LITTLE_ENDIAN, "Save it again.")
        .within(file, dataStart + start, end - start);
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    Description matrix = open(source, options).description();
    FileSource file = source.asFile("safetensors");
    long dataStart = dataStart(file);
    return new SafetensorsCopy(file, dataStart, readHeader(file, dataStart), matrix);
  }

  private static long dataStart(FileSource file) {
    byte[] prefix = file.head(Long.BYTES);
    long length =
        prefix.length < Long.BYTES
            ? -1
            : ByteBuffer.wrap(prefix).order(ByteOrder.LITTLE_ENDIAN).getLong();
    if (length < 0 || length > file.size() - Long.BYTES) {
      throw damaged(file, "its header is longer than the file");
    }
    if (length > ByteSource.LONGEST_HEAD) {
      throw file.refusal("the safetensors header is over 64 MiB. Save fewer tensors in it.");
    }
    return Long.BYTES + length;
  }

  private static List<Tensor> readHeader(FileSource file, long dataStart) {
    long length = dataStart - Long.BYTES;
    List<Tensor> tensors = new ArrayList<>();
    try (ByteAccess access = file.newAccess();
        JsonParser json =
            new JsonFactory().createParser(ByteStream.range(file, access, Long.BYTES, length))) {
      expect(json, JsonToken.START_OBJECT);
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        json.nextToken();
        if (name.equals("__metadata__")) {
          json.skipChildren();
        } else {
          tensors.add(readTensor(json, name));
        }
      }
      return tensors;
    } catch (IOException e) {
      throw damaged(file, "its header is not the JSON that the format asks for");
    }
  }

  private static Tensor readTensor(JsonParser json, String name) throws IOException {
    String dtype = null;
    List<Size> shape = null;
    List<Size> offsets = List.of();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      switch (json.currentName()) {
        case "dtype" -> dtype = json.nextTextValue();
        case "shape" -> shape = sizes(json);
        case "data_offsets" -> offsets = sizes(json);
        default -> {
          json.nextToken();
          json.skipChildren();
        }
      }
    }
    if (dtype == null || shape == null || offsets.size() != 2) {
      throw new JsonParseException(json, "a tensor lacks a key");
    }
    List<Long> sizes = shape.stream().map(Size::value).toList();
    NamedArray array = new NamedArray(name, dtype, sizes, NumberType.named(dtype) != null);
    return new Tensor(array, shape, offsets.getFirst(), offsets.getLast());
  }

  private static List<Size> sizes(JsonParser json) throws IOException {
    expect(json, JsonToken.START_ARRAY);
    List<Size> sizes = new ArrayList<>();
    while (json.nextToken() == JsonToken.VALUE_NUMBER_INT
        && json.getLongValue() >= 0
        && sizes.size() < MOST_DIMENSIONS) {
      long position = Long.BYTES + json.currentTokenLocation().getByteOffset();
      sizes.add(new Size(json.getLongValue(), position, json.getTextLength()));
    }
    if (json.currentToken() != JsonToken.END_ARRAY) {
      throw new JsonParseException(json, "not a list of sizes");
    }
    return sizes;
  }

  private static void expect(JsonParser json, JsonToken token) throws IOException {
    if (json.nextToken() != token) {
      throw new JsonParseException(json, "no " + token);
    }
  }

  static RowsieveException damaged(FileSource file, String finding) {
    return file.refusal(
        "the safetensors file is damaged or truncated: " + finding + ". Copy or save it again.");
  }
}

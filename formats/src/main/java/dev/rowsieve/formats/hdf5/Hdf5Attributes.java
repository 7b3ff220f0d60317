package dev.rowsieve.formats.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.store.Attributes;
import dev.rowsieve.formats.store.ElementType;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/// The attributes of one object. Only the one that is asked for is parsed.
record Hdf5Attributes(Hdf5File file, ObjectMessages header) implements Attributes {
  @Override
  public List<?> values(String name) {
    return file.parse(() -> find(name));
  }

  private List<Object> find(String name) {
    List<ByteBuffer> stored = new ArrayList<>(header.bodies(ObjectMessages.ATTRIBUTE));
    stored.addAll(inHeap(name));
    for (ByteBuffer bytes : stored) {
      // The name follows three sizes, and from version 3 on its encoding.
      int nameStart = bytes.get(0) < 3 ? 8 : 9;
      if (Utils.readUntilNull(bytes.duplicate().position(nameStart)).equals(name)) {
        return values(new AttributeMessage(bytes, file, new BitSet()));
      }
    }
    return List.of();
  }

  /// Many attributes lie in a heap, with an index by the hashes of their names.
  private List<ByteBuffer> inHeap(String name) {
    if (!header.has(ObjectMessages.ATTRIBUTE_INFO)) {
      return List.of();
    }
    AttributeInfoMessage info =
        header.parsed(ObjectMessages.ATTRIBUTE_INFO, AttributeInfoMessage.class);
    if (file.isUndefined(info.getFractalHeapAddress())) {
      return List.of();
    }
    int hash = ChecksumUtils.checksum(name.getBytes(UTF_8));
    return new BTreeV2<AttributeNameForIndexedAttributesRecord>(
            file, info.getAttributeNameBTreeAddress())
        .getRecords().stream()
            .filter(entry -> (int) entry.getHash() == hash)
            .map(entry -> header.heap(info.getFractalHeapAddress()).getId(entry.getHeapId()))
            .toList();
  }

  private List<Object> values(AttributeMessage attribute) {
    ByteBuffer data = attribute.getDataBuffer();
    ElementType type = Hdf5Types.of(attribute.getDataType());
    byte[] bytes = new byte[data == null ? 0 : data.remaining()];
    if (data != null) {
      data.get(bytes);
    }
    HeapTexts texts = new HeapTexts(file);
    List<Object> values = new ArrayList<>();
    for (int at = 0; at < bytes.length; at += type.bytes()) {
      switch (type) {
        case ElementType.Numbers numbers -> values.add(numbers.read(bytes, at));
        case ElementType.FixedText text -> values.add(text.read(bytes, at));
        case ElementType.HeapText _ -> values.add(texts.read(bytes, at));
        default -> {
          return List.of();
        }
      }
    }
    return values;
  }
}

package dev.rowsieve.formats.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.store.Attributes;
import dev.rowsieve.formats.store.StoreGroup;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.table.Quoted;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.SymbolTableMessage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// A group of an HDF5 file. Soft links are followed, and links into other files are not.
final class Hdf5Group implements StoreGroup {
  private static final int SOFT_LINK_ENTRY = 2;
  private static final int HARD_LINK = 0;
  private static final int SOFT_LINK = 1;
  private static final int HAS_ORDER = 4;
  private static final int HAS_KIND = 8;
  private static final int HAS_ENCODING = 16;
  private static final int MOST_SOFT_LINKS = 16;

  private sealed interface Link {}

  private record Hard(long address) implements Link {}

  private record Soft(String target) implements Link {}

  private record External(String file) implements Link {}

  private final Hdf5File file;
  private final long address;
  private final String path;
  private final ObjectMessages header;
  private final Attributes attributes;
  private final Map<String, Link> links = new TreeMap<>();

  private Hdf5Group(Hdf5File file, long address, String path, ObjectMessages header) {
    this.file = file;
    this.address = address;
    this.path = path;
    this.header = header;
    attributes = new Hdf5Attributes(file, header);
    if (header.has(ObjectMessages.SYMBOL_TABLE)) {
      addSymbols();
    } else {
      addLinks();
    }
  }

  static Hdf5Group root(Hdf5File file) {
    long address = file.rootAddress();
    return file.parse(() -> new Hdf5Group(file, address, ROOT, new ObjectMessages(file, address)));
  }

  private void addSymbols() {
    SymbolTableMessage table = header.parsed(ObjectMessages.SYMBOL_TABLE, SymbolTableMessage.class);
    ByteBuffer names = new LocalHeap(file, table.getLocalHeapAddress()).getDataBuffer();
    for (long node : BTreeV1.createGroupBTree(file, table.getBTreeAddress()).getChildAddresses()) {
      for (SymbolTableEntry entry : new GroupSymbolTableNode(file, node).getSymbolTableEntries()) {
        links.put(
            Utils.readUntilNull(names.position(entry.getLinkNameOffset())),
            entry.getCacheType() == SOFT_LINK_ENTRY
                ? new Soft(Utils.readUntilNull(names.position(entry.getLinkValueOffset())))
                : new Hard(entry.getObjectHeaderAddress()));
      }
    }
  }

  private void addLinks() {
    List<ByteBuffer> stored = new ArrayList<>(header.bodies(ObjectMessages.LINK));
    LinkInfoMessage info = header.parsed(ObjectMessages.LINK_INFO, LinkInfoMessage.class);
    if (!file.isUndefined(info.getFractalHeapAddress())) {
      FractalHeap heap = header.heap(info.getFractalHeapAddress());
      new BTreeV2<LinkNameForIndexedGroupRecord>(file, info.getBTreeNameIndexAddress())
          .getRecords()
          .forEach(name -> stored.add(heap.getId(name.getId())));
    }
    stored.forEach(this::addLink);
  }

  /// Names are UTF-8 also where a message calls them ASCII, which jHDF would believe.
  ///
  /// ```text
  /// version  flags  [kind]  [creation order:8]  [encoding]  name's length  name  target
  /// ```
  private void addLink(ByteBuffer in) {
    int flags = in.position(1).get();
    int kind = (flags & HAS_KIND) == 0 ? HARD_LINK : in.get();
    in.position(
        in.position() + ((flags & HAS_ORDER) == 0 ? 0 : 8) + ((flags & HAS_ENCODING) == 0 ? 0 : 1));
    String name = text(in, Hdf5File.unsigned(in, 1 << (flags & 3)));
    links.put(
        name,
        switch (kind) {
          case HARD_LINK -> new Hard(file.address(in));
          case SOFT_LINK -> new Soft(text(in, in.getChar()));
          // The file's name follows the target's length and its flags.
          default -> new External(Utils.readUntilNull(in.position(in.position() + 3)));
        });
  }

  private static String text(ByteBuffer in, long length) {
    ByteBuffer bytes = in.slice(in.position(), Math.toIntExact(length));
    in.position(in.position() + bytes.remaining());
    return UTF_8.decode(bytes).toString();
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public Attributes attributes() {
    return attributes;
  }

  @Override
  public Object identity() {
    return address;
  }

  @Override
  public List<String> names() {
    return List.copyOf(links.keySet());
  }

  @Override
  public @Nullable StoreNode child(String name) {
    return file.<@Nullable StoreNode>parse(() -> follow(name, pathOf(name), new int[1]));
  }

  /// @param shown the path by which the node was asked for
  /// @param softLinks counts those that were followed for it
  private @Nullable StoreNode follow(String name, String shown, int[] softLinks) {
    return switch (links.get(name)) {
      case null -> null;
      case Hard(long target) -> node(target, shown);
      case Soft(String target) -> {
        StoreNode node = target.startsWith("/") ? node(file.rootAddress(), shown) : this;
        node = ++softLinks[0] > MOST_SOFT_LINKS ? null : node;
        for (String step : target.split("/", -1)) {
          if (!step.isEmpty() && !step.equals(".")) {
            node = node instanceof Hdf5Group group ? group.follow(step, shown, softLinks) : null;
          }
        }
        yield node;
      }
      case External(String other) ->
          throw file.source()
              .refusal(
                  Quoted.whole(shown)
                      + " is an external link to "
                      + Quoted.whole(other)
                      + ", which is not followed. Name that file itself.");
    };
  }

  /// Null for a named type.
  private @Nullable StoreNode node(long target, String shown) {
    ObjectMessages messages = new ObjectMessages(file, target);
    if (messages.has(ObjectMessages.DATA_SPACE) || messages.has(ObjectMessages.LAYOUT)) {
      return Hdf5Array.of(file, shown, messages);
    }
    return messages.has(ObjectMessages.DATA_TYPE)
        ? null
        : new Hdf5Group(file, target, shown, messages);
  }
}

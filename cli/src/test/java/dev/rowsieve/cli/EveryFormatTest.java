package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EveryFormatTest {
  @TempDir Path folder;

  private String run(String line) {
    return Outcome.of(folder, line).assertDone();
  }

  @Test
  void oneMatrixInEveryFormatGivesTheSameFlagsAndModel() throws Exception {
    run("generate -o @base.npy --rows 6000 --columns 24 -k 3 --alpha 0.05");
    List<String> inputs =
        NumPy.withPyArrow(
            folder,
            """
            import gzip, os, scipy.io
            a = np.load('base.npy')
            frame = pd.DataFrame(a.astype('f8')).add_prefix('c')
            os.mkdir('parts')
            frame[:2500].to_parquet('parts/0.parquet')
            frame[2500:][frame.columns[::-1]].to_parquet('parts/1.parquet')
            frame.to_csv('a.csv.gz', sep=';', decimal=',', encoding='utf-16')
            frame.T.to_csv('t.csv')
            frame.to_feather('a.feather')
            lists = pa.table({'v': pa.array(list(a))})
            pq.write_table(lists, 'a.parquet')
            with pa.ipc.new_stream('a.arrow', lists.schema) as out:
                out.write_table(lists, 1000)
            np.save('t', a.T.copy())
            np.savez_compressed('a', a)
            sparse.save_npz('csr', sparse.csr_array(a))
            scipy.io.mmwrite('t.mtx', sparse.coo_array(a.T.astype('f8')))
            open('a.svm', 'w').writelines('0 ' + ' '.join(f'{j}:{v!r}' for j, v in enumerate(row)) + '\\n' for row in a.tolist())
            np.hstack([np.full((len(a), 1), 24, '<i4').view('f4'), a]).tofile('a.fvecs')
            header = json.dumps({'t': {'dtype': 'F32', 'shape': a.shape, 'data_offsets': [0, a.nbytes]}}).encode()
            open('a.safetensors', 'wb').write(len(header).to_bytes(8, 'little') + header + a.tobytes())
            open('a.f32.gz', 'wb').write(gzip.compress(a.tobytes()))
            print('parts', 'a.csv.gz', 'a.csv.gz --spill never', 't.csv --transpose', 'a.feather', 'a.parquet', 'a.arrow',
                't.npy --transpose', 'a.npz', 'csr.npz', 't.mtx --transpose', 'a.svm', 'a.fvecs', 'a.safetensors',
                'a.f32.gz --columns 24', 'base.npy', sep='\\n')
            """);
    for (int i = 0; i < inputs.size(); i++) {
      assertThat(run("inspect @" + inputs.get(i).replace("--spill never", "") + " --json"))
          .as(inputs.get(i))
          .contains("\"rows\": 6000", "\"columns\": 24");
      run("fit @" + inputs.get(i) + " -k 3 -o @out" + i);
    }
    NumPy.run(
        folder,
        """
        for i in range(15):
            assert np.array_equal(np.load(f'out{i}/flags.npy'), np.load('out15/flags.npy')), i
            for name in 'components', 'singular_values', 'mean':
                assert np.allclose(np.load(f'out{i}/{name}.npy'), np.load(f'out15/{name}.npy'), rtol=1e-5, atol=1e-5), (i, name)
        assert np.load('out15/flags.npy').astype(bool).sum() >= 300
        """);
  }

  @Test
  void otherToolsOpenWhatIsWrittenAndIdsStayText() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        a = np.random.default_rng(1).normal(size=(20000, 4))
        a[[5, 6, 7, 19000]] *= 1000
        frame = pd.DataFrame(a, columns=['=a', 'b,c', 'd', 'e'])
        frame.loc[8, 'd'] = None
        names = [f'n{i}' for i in range(len(a))]
        names[5:8] = '=1+1', 'a "b",\\né', '-4.5'
        frame.assign(name=names, score=np.arange(len(a)) + 2**60).to_parquet('a.parquet')
        """);
    run("fit @a.parquet --id name --id score -k 2 --format arrow --keep @kept.csv -o @out");
    for (String ending : List.of("npy", "arrow", "csv", "f32", "raw")) {
      run("convert @a.parquet --id score -o @b." + ending);
    }
    NumPy.withPyArrow(
        folder,
        """
        import csv, os
        frame = pd.read_parquet('a.parquet')
        a = frame.iloc[:, :4].to_numpy()
        rows = feather.read_table('out/rows.arrow')
        rows.validate(full=True)
        assert rows.column_names == ['row', 'flags', 'score', 'norm', 'residual', 'name', 'id_score']
        assert rows['name'].to_pylist() == list(frame['name']) and rows['id_score'].to_pylist() == list(frame['score'])
        assert not os.path.exists('out/flags.npy')
        lines = {int(line['row']): line for line in csv.DictReader(open('out/outliers.csv', encoding='utf-8', newline=''))}
        flags = rows['flags'].to_numpy()
        assert list(lines) == list(np.flatnonzero(flags)) and lines[8]['reason'] == 'missing'
        assert [lines[i]['name'] for i in (5, 6, 7, 19000)] == ["'=1+1", 'a "b",\\né', '-4.5', 'n19000']
        table = feather.read_table('b.arrow')
        table.validate(full=True)
        text = pd.read_csv('b.csv', float_precision='round_trip')
        assert list(text.pop('score')) == table['score'].to_pylist() == list(frame['score'])
        assert list(text) == ["'=a", 'b,c', 'd', 'e']
        for found in np.load('b.npy'), np.array(table['values'].to_pylist()), text, np.fromfile('b.raw').reshape(-1, 4):
            assert np.array_equal(found, a, equal_nan=True)
        assert np.array_equal(np.fromfile('b.f32', 'f4'), a.astype('f4').ravel(), equal_nan=True)
        assert np.array_equal(pd.read_csv('kept.csv', float_precision='round_trip'), a[flags == 0])
        """);
  }

  @Test
  void aStrayWordIsFlaggedFilledOrRefusedAndAlwaysNamed() throws IOException {
    StringBuilder text = new StringBuilder("a,b,c\n");
    SplittableRandom random = new SplittableRandom(1);
    for (int row = 0; row < 200; row++) {
      text.append(random.nextGaussian())
          .append(',')
          .append(row == 40 ? "oops" : random.nextGaussian())
          .append(',')
          .append(random.nextGaussian())
          .append('\n');
    }
    Files.writeString(folder.resolve("a.csv"), text);

    assertThat(Outcome.of(folder, "fit @a.csv -k 1 -o @flag").err())
        .contains("warning:", "line 42 ('oops' in 'b')");
    assertThat(Files.readString(folder.resolve("flag/outliers.csv"))).contains("\n40,missing,");
    assertThat(run("fit @a.csv -k 1 --missing mean --json -o @mean"))
        .contains("\"missing\": 0", "line 42");
    Outcome.of(folder, "fit @a.csv -k 1 --missing error -q -o @error")
        .assertFailed(3, "a.csv: row 40 has no value in column 'b'");
  }

  @Test
  void convertLosesNothing() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "1.5,2\n3,4\n");
    Files.writeString(
        folder.resolve("bad.mtx"), "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n");
    Files.writeString(folder.resolve("b.npy"), "mine");

    Outcome.of(folder, "convert @a.csv -o @b.npy").assertFailed(2, "Pass --force");
    Outcome.of(folder, "convert @a.csv -o @a.csv --force")
        .assertFailed(2, "would replace the input");
    Outcome.of(folder, "convert @bad.mtx -o @b.npy --force -q")
        .assertFailed(3, "promises 2 entries");
    assertThat(folder.resolve("b.npy")).hasContent("mine");
    assertThat(folder.toFile().list()).hasSize(3);
  }
}

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Quickselect, as a plain program. It prints the median of its input, and its comparisons. */
public class Select {
    public static void main(String[] arguments) throws IOException {
        List<Long> items = new ArrayList<>();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            items.add(Long.parseLong(line));
        }
        Random random = new Random(Long.parseLong(System.getenv("AXPROF_SEED")));
        long comparisons = 0;
        for (int rank = items.size() / 2; ; ) {
            long pivot = items.remove(random.nextInt(items.size()));
            List<Long> less = new ArrayList<>();
            List<Long> rest = new ArrayList<>();
            for (long item : items) {
                (item < pivot ? less : rest).add(item);
            }
            comparisons += items.size();
            if (rank == less.size()) {
                System.out.printf("median %d%ncomparisons %d%n", pivot, comparisons);
                return;
            }
            items = rank < less.size() ? less : rest;
            rank -= items == rest ? less.size() + 1 : 0;
        }
    }
}

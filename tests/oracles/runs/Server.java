import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Compiles and runs Scala in one JVM. A request is a line of words between tabs, and its answer ends with {@code #end}.
 *
 * <p>{@code compile ARGS} answers with the compiler's errors. {@code run CLASSES OBJECT METHOD} answers with
 * {@code value TEXT}, {@code failed EXCEPTION} or {@code unknown}. After a run that takes too long, the JVM ends.
 */
public final class Server {
    private static final int STACK_BYTES = 16 << 20;
    private static final int SECONDS_FOR_A_RUN = 10;

    private Server() {}

    public static void main(String[] unused) throws Exception {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintStream answers = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setIn(InputStream.nullInputStream());
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        System.setErr(System.out);
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            String[] words = request.split("\t");
            printed.reset();
            if (words[0].equals("compile")) {
                if (!compiles(Arrays.copyOfRange(words, 1, words.length))) {
                    answers.println("errors\n" + printed.toString(StandardCharsets.UTF_8));
                }
            } else {
                FutureTask<String> run = new FutureTask<>(() -> run(words[1], words[2], words[3]));
                new Thread(null, run, "probe", STACK_BYTES).start();
                try {
                    answers.println(run.get(SECONDS_FOR_A_RUN, TimeUnit.SECONDS));
                } catch (TimeoutException late) {
                    Runtime.getRuntime().halt(0);
                }
            }
            answers.println("#end");
            answers.flush();
        }
    }

    private static boolean compiles(String[] args) {
        try {
            return !dotty.tools.dotc.Main.process(args).hasErrors();
        } catch (Throwable crash) {
            System.out.println(crash);
            return false;
        }
    }

    /** A loader of its own makes each run initialise the program's objects again. */
    private static String run(String classes, String object, String method) throws Exception {
        try (URLClassLoader loader = new URLClassLoader(new URL[] {Path.of(classes).toUri().toURL()})) {
            Class<?> holder = loader.loadClass(object);
            return "value " + show(holder.getMethod(method).invoke(holder.getField("MODULE$").get(null)));
        } catch (InvocationTargetException thrown) {
            Throwable cause = thrown.getCause();
            while (cause instanceof ExceptionInInitializerError && cause.getCause() != null) {
                cause = cause.getCause();
            }
            String name = cause.getClass().getSimpleName();
            return name.equals("ProofOnly") || name.equals("OutOfMemoryError") ? "unknown" : "failed " + name;
        } catch (StackOverflowError holdsItself) {
            return "unknown";
        }
    }

    /** In the notation that {@code mod.rs} describes. */
    private static String show(Object value) throws ReflectiveOperationException {
        if (value == null) {
            return "null";
        } else if (value instanceof Character code) {
            return Integer.toString(code);
        } else if (value instanceof Float || value instanceof Double) {
            double number = ((Number) value).doubleValue();
            return Double.isNaN(number) ? "NaN" : Long.toHexString(Double.doubleToLongBits(number)) + "d";
        } else if (value instanceof Number || value instanceof Boolean || value instanceof scala.runtime.BoxedUnit) {
            return value.toString();
        } else if (value instanceof String text) {
            return applied("String", text.chars().mapToObj(Integer::toString).toList());
        }
        List<String> parts = new ArrayList<>();
        String name = value.getClass().getName();
        if (value.getClass().isArray()) {
            for (int at = 0; at < Array.getLength(value); at++) {
                parts.add(show(Array.get(value, at)));
            }
            return applied("Array", parts);
        } else if (value instanceof scala.Product product) {
            for (int at = 0; at < product.productArity(); at++) {
                parts.add(show(product.productElement(at)));
            }
            return applied(name.startsWith("scala.Tuple") ? "" : product.productPrefix(), parts);
        }
        return switch (name) {
            case "stainless.lang.Real" -> value.toString();
            case "stainless.lang.Set" -> collection(value, "members", false);
            case "stainless.lang.Map" -> collection(value, "entries", true);
            case "stainless.lang.Bag" -> collection(value, "counts", true);
            default -> "<object>";
        };
    }

    private static String collection(Object value, String getter, boolean holdsPairs)
            throws ReflectiveOperationException {
        List<String> parts = new ArrayList<>();
        var items = ((scala.collection.Iterable<?>) value.getClass().getMethod(getter).invoke(value)).iterator();
        while (items.hasNext()) {
            Object item = items.next();
            if (holdsPairs && item instanceof scala.Tuple2<?, ?> entry) {
                parts.add(show(entry._1()) + " -> " + show(entry._2()));
            } else {
                parts.add(show(item));
            }
        }
        Collections.sort(parts);
        return applied(value.getClass().getSimpleName(), parts);
    }

    private static String applied(String name, List<String> parts) {
        return name + "(" + String.join(", ", parts) + ")";
    }
}

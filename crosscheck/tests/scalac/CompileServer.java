import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

/**
 * Runs scalac many times in one JVM. Each line of the input holds the arguments of a run, between tabs. The answer is
 * what the compiler prints, and then a line that is {@code #passed} or {@code #failed}.
 */
public final class CompileServer {
    private CompileServer() {}

    public static void main(String[] unused) throws java.io.IOException {
        System.setErr(System.out);
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            boolean passed = false;
            try {
                passed = !dotty.tools.dotc.Main.process(request.split("\t")).hasErrors();
            } catch (RuntimeException | AssertionError | StackOverflowError crash) {
                crash.printStackTrace();
            }
            System.out.println(passed ? "\n#passed" : "\n#failed");
            System.out.flush();
        }
    }
}

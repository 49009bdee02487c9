// expect: unproved
// why: The JVM may round `sin` either way, and differently in two calls.
import scala.math._

def wave(x: Double): Unit = assert(sin(x).equiv(sin(x))) // fails: body assertion
// scalac refuses: `equiv` is the verifier's

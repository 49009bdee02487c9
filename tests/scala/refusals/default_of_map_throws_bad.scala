// expect: rejected
// The JVM calls the default only for a missing key, so one that throws is no failure where the map is made.
import stainless.lang._

def stored(): Int = {
  val map = MutableMap.withDefaultValue[Int, Int](() => error[Int]("missing")) // error: whose default throws
  map(1) = 2
  map(1)
}.ensuring(_ == 2)

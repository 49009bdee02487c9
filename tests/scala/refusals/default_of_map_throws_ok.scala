// expect: valid
// A default may be any value.
import stainless.lang._

def stored(): Int = {
  val map = MutableMap.withDefaultValue[Int, Int](() => 0)
  map(1) = 2
  map(1)
}.ensuring(_ == 2)

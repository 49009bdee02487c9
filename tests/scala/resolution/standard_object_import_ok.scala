// expect: valid
// why: a wildcard import from `Array` hides only the members that it has on the JVM

object Mine { def join(xs: Array[Int]): Array[Int] = Array(1, 2, 3) }

import Mine.*

object Uses {
  import Array.*
  def use(): Unit = assert(join(Array(1)).length == 3)
}

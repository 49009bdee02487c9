// expect: valid
// why: an export from `Array` forwards only the members that it has on the JVM

object Mine { def join(xs: Array[Int]): Array[Int] = Array(1, 2, 3) }

import Mine.*

object Named {
  export Array.concat
  def use(): Unit = assert(join(Array(1)).length == 3)
}

object Wildcard {
  export Array.*
  def use(): Unit = assert(join(Array(1)).length == 3)
}

// expect: rejected
// why: `Array` has a `concat` on the JVM, whose forwarder hides the outer one

object Mine { def concat(xs: Array[Int]): Array[Int] = Array(1, 2, 3) }

import Mine.*

object Named {
  export Array.concat
  def use(): Unit = assert(concat(Array(1)).length == 3) // error: is not supported yet
}

object Wildcard {
  export Array.*
  def use(): Unit = assert(concat(Array(1)).length == 3) // error: may hide
}

// expect: rejected
// why: `Array` has a `concat` on the JVM, which hides the outer one

object Mine { def concat(xs: Array[Int]): Array[Int] = Array(1, 2, 3) }

import Mine.*

object Uses {
  import Array.*
  def use(): Unit = assert(concat(Array(1)).length == 3) // error: may hide
}

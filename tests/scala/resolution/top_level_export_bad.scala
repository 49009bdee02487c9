// expect: invalid
// why: a top-level export counts as a definition of its own file, and so wins over an import

import Other._
export stainless.math.wrapping

object Other { def wrapping(x: Int): Int = 7 }

def use(): Unit = assert(wrapping(1) == 7) // fails: body assertion

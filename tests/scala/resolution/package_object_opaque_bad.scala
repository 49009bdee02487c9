// expect: invalid
// why: an opaque type is transparent in all of its package object, and a package object is apart from the top level

package units {
  opaque type Metres = Int
  def metre: Metres = 1
  def kind(x: Int): Int = 1
  def kind(x: Any): Int = 2
}

package object units {
  opaque type Seconds = Int
  def second: Seconds = 1

  def outside(): Unit = assert(kind(metre) == 1) // fails: body assertion

  object Nested {
    def inside(): Unit = assert(kind(second) == 2) // fails: body assertion
  }
}

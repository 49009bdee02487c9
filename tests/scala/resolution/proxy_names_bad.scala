// expect: invalid
// why: the name of a plain class yields to an inherited term and in a path, but not to an object outside any package

class Value(val n: Int)
trait Maker { object Made { def apply(x: Int): Value = new Value(1) } }
object Top { def apply(x: Int): Value = new Value(1) }
object Far { def size: Int = 2 }

import Far.*

object Uses extends Maker {
  class Made(x: Int) extends Value(2)
  class Top(x: Int) extends Value(2)
  object Tools { def size: Int = 1 }

  def inherited(): Unit = assert(Made(0).n == 2) // fails: body assertion
  def topLevel(): Unit = assert(Top.apply(0).n == 1) // fails: body assertion

  object Inner {
    class Tools
    import Tools.*
    def path(): Unit = assert(size == 2) // fails: body assertion
  }
}

// expect: valid
// why: a generated companion is as hidden as its class, and a top-level `protected` stays in its package

package near {
  private case class Box(size: Int)
  private enum Colour { case Red; def size: Int = 1 }
  protected def count: Int = 1
}

object Far {
  case class Box(x: Int) { def size: Int = 2 }
  object Colour { object Red { def size: Int = 2 } }
  def count: Int = 2
}

import Far.*

object Uses {
  import near.*
  def ofCaseClass(): Unit = assert(Box(1).size == 2)
  def ofEnum(): Unit = assert(Colour.Red.size == 2)
  def topLevel(): Unit = assert(count == 2)
}

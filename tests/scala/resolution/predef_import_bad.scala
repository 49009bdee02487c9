// expect: rejected
// why: an import from `Predef` replaces the standard one, so the `->` of the companion runs

import Predef.assert

case class Key(n: Int)

object Key {
  implicit class Arrow(key: Key) { def ->(n: Int): (Key, Int) = (key, 9) }
}

object Uses {
  def use(): Unit = assert((Key(1) -> 2)._2 == 2) // error: under an import from `Predef`
}

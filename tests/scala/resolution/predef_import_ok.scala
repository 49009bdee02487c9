// expect: valid
// why: the `->` of `Predef` comes before that of a companion

case class Key(n: Int)

object Key {
  implicit class Arrow(key: Key) { def ->(n: Int): (Key, Int) = (key, 9) }
}

object Uses {
  def use(): Unit = assert((Key(1) -> 2)._2 == 2)
}

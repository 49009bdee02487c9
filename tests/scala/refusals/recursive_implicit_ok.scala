// expect: valid
// An implicit may need itself through a by-name parameter, and then still beats a lower one.
object Program {
  class Level(val n: Int)
  trait Low { given low: Level = new Level(2) }
  object Level extends Low { given high(using inner: => Unit): Level = new Level(1) }
  def chosen(): Unit = assert(summon[Level].n == 2)
}

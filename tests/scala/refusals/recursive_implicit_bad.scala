// expect: rejected
// An implicit may need itself through a by-name parameter, and then still beats a lower one.
object Program {
  class Level(val n: Int)
  trait Low { given low: Level = new Level(2) }
  object Level extends Low { given high(using inner: => Level): Level = new Level(1) }
  def chosen(): Unit = assert(summon[Level].n == 2) // error: an implicit `Level` that needs itself through a
}

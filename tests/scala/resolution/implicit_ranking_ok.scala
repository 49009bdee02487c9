// expect: valid
// The nearest implicit that works is used. Among equally near ones, the most specific wins.
object Program {
  case class Code[T](n: Int)
  def code[T](using found: Code[T]): Int = found.n

  object Nested {
    given outer: Code[Int] = Code(1)
    def inner: Int = { given any[T]: Code[T] = Code(2); code[Int] }
  }
  def testNearest(): Unit = assert(Nested.inner == 2)

  object Specific {
    given any[T]: Code[T] = Code(1)
    given exact: Code[Int] = Code(2)
    def found: Int = code[Int]
  }
  def testSpecific(): Unit = assert(Specific.found == 2)

  sealed trait Fallback { implicit def low: Code[Int] = Code(1) }
  object Preferred extends Fallback {
    implicit def high: Code[Int] = Code(2)
    def found: Int = code[Int]
  }
  def testSubclass(): Unit = assert(Preferred.found == 2)

  object Needs {
    given flag: Code[Boolean] = Code(0)
    given derived(using Code[Boolean]): Code[Int] = Code(1)
    given plain: Code[Int] = Code(2)
    def found: Int = code[Int]
  }
  def testNoArguments(): Unit = assert(Needs.found == 2)

  object Unmet {
    given outer: Code[Int] = Code(1)
    def found: Int = { given missing(using String): Code[Int] = Code(2); code[Int] }
  }
  def testOnlyIfItWorks(): Unit = assert(Unmet.found == 1)
}

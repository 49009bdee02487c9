// expect: invalid
// The nearest implicit that works is used. Among equally near ones, the most specific wins.
object Program {
  case class Code[T](n: Int)
  def code[T](using found: Code[T]): Int = found.n

  object Nested {
    given outer: Code[Int] = Code(1)
    def inner: Int = { given any[T]: Code[T] = Code(2); code[Int] }
  }
  def testNearest(): Unit = assert(Nested.inner == 1) // fails: body assertion

  object Specific {
    given any[T]: Code[T] = Code(1)
    given exact: Code[Int] = Code(2)
    def found: Int = code[Int]
  }
  def testSpecific(): Unit = assert(Specific.found == 1) // fails: body assertion

  sealed trait Fallback { implicit def low: Code[Int] = Code(1) }
  object Preferred extends Fallback {
    implicit def high: Code[Int] = Code(2)
    def found: Int = code[Int]
  }
  def testSubclass(): Unit = assert(Preferred.found == 1) // fails: body assertion

  object Needs {
    given flag: Code[Boolean] = Code(0)
    given derived(using Code[Boolean]): Code[Int] = Code(1)
    given plain: Code[Int] = Code(2)
    def found: Int = code[Int]
  }
  def testNoArguments(): Unit = assert(Needs.found == 1) // fails: body assertion

  object Unmet {
    given outer: Code[Int] = Code(1)
    def found: Int = { given missing(using String): Code[Int] = Code(2); code[Int] }
  }
  def testOnlyIfItWorks(): Unit = assert(Unmet.found == 2) // fails: body assertion
}

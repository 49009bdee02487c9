// expect: invalid
// A function literal suits a function type, or a trait with one abstract method.
object Program {
  trait Rule { def apply(n: Int): Int }
  def run(rule: Rule): Int = 1
  def run(n: Int): Int = 2
  def testTyped(): Unit = assert(run((n: Int) => n) == 2) // fails: body assertion
  def testUntyped(): Unit = assert(run(n => n) == 2) // fails: body assertion

  def both(rule: Rule): Int = 1
  def both(function: Int => Int): Int = 2
  def testFunctionFirst(): Unit = assert(both((n: Int) => n) == 1) // fails: body assertion
}

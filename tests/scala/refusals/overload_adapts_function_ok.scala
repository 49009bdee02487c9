// expect: valid
// scalac types a function literal before it chooses among overloads that agree on its parameters.
object Program {
  def run(g: Int => Unit): Int = 1
  def run[T](g: Int => T): T = g(0)
  def big(g: Int => BigInt, a: Int): Int = 1
  def big(g: Int => Any, a: Any): Int = 2
  def long(g: Int => Long, a: Int): Int = 1
  def long(g: Int => Any, a: Any): Int = 2
  def discarded(): Unit = assert(run(x => ()) == 1)
  def converted(): Unit = assert(big(x => BigInt(1), 0) == 1)
  def widened(): Unit = assert(long({ case x => x.toLong }, 0) == 1)
}

// expect: rejected
// scalac types a function literal before it chooses among overloads that agree on its parameters.
object Program {
  def run(g: Int => Unit): Int = 1
  def run[T](g: Int => T): T = g(0)
  def big(g: Int => BigInt, a: Int): Int = 1
  def big(g: Int => Any, a: Any): Int = 2
  def long(g: Int => Long, a: Int): Int = 1
  def long(g: Int => Any, a: Any): Int = 2
  def discarded(): Unit = assert(run(x => x) == 1) // error: an overload of `run` that must adapt the
  def converted(): Unit = assert(big(x => x, 0) == 1) // error: an overload of `big` that must adapt the
  def widened(): Unit = assert(long({ case x => x }, 0) == 1) // error: an overload of `long` that must adapt the
}

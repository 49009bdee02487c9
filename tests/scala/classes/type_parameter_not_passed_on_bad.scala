// expect: invalid
sealed trait Source[A] {
  def get: A
}
case class Constant[A](value: A) extends Source[A] {
  def get: A = value
}
case class Mapped[A, B](from: A, f: A => B) extends Source[B] {
  def get: B = f(from)
}

def delayed[A](x: A, f: A => BigInt): Source[BigInt] = Mapped(x, f)

def run(n: Int): Unit = {
  assert(Mapped(n, (x: Int) => x > 0).from == n)
  assert(delayed(n, (x: Int) => BigInt(x)).get == 0) // fails: body assertion
}

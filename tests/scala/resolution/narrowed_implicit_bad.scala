// expect: rejected
// why: For scalac a `Box[T]` is a `Box[Int]` inside the case, so the more specific implicit applies.

sealed trait Box[T] { def value: T }
case class IntBox(value: Int) extends Box[Int]

case class Code(n: Int)
implicit def general[T](implicit box: Box[T]): Code = Code(1)
implicit def special(implicit box: Box[Int]): Code = Code(2)

def test[T](implicit box: Box[T]): Unit = box match {
  case IntBox(_) => assert(implicitly[Code].n == 1) // error: shows of `T`
}

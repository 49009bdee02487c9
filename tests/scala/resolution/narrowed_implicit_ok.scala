// expect: valid
// why: Inside a case that shows what `T` is, an implicit that does not depend on that is found as usual.

sealed trait Box[T] { def value: T }
case class IntBox(value: Int) extends Box[Int]

case class Code(n: Int)
implicit def general[T](implicit box: Box[T]): Code = Code(1)
implicit def special(implicit box: Box[Boolean]): Code = Code(2)

def test[T](implicit box: Box[T]): Unit = box match {
  case IntBox(_) => assert(implicitly[Code].n == 1)
}

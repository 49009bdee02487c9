// expect: valid
// why: The fields of the matched class have their own types, which choose as usual.

sealed trait Box[T] { def value: T }
case class IntBox(value: Int) extends Box[Int]

def kind(box: Box[Int]): Int = 1
def kind(other: Any): Int = 2
def overload[T](box: Box[T]): Unit = box match {
  case IntBox(n) => assert(kind(IntBox(n)) == 1)
}
def nested[T](box: Box[T], flag: Boolean): Unit = (box, flag) match {
  case (IntBox(n), _) => assert(kind(IntBox(n)) == 1)
}

extension [T](any: T) def toLong: Long = 7
def member[T](box: Box[T]): Unit = box match {
  case IntBox(n) => assert(n.toLong == n)
}

sealed trait Source[+T]
case class Ints() extends Source[Int]
case class Size[-T](n: Int)
given ints: Size[Int] = Size(32)
def size[T](using found: Size[T] = Size[T](0)): Int = found.n
def bound[T](source: Source[T])(using Size[T]): Unit = source match {
  case Ints() => assert(size[Int](using ints) == 32)
}

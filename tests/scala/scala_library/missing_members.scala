// expect: rejected
import scala.collection.mutable

object Missing {
  extension (xs: List[Int]) def lazyZip(n: Int): Int = n
  extension (xs: List[Int]) def startsWith(a: List[Int], offset: Int): Boolean = true

  def member(xs: List[Int]) = xs.view // error: `view` of `List[Int]` is not supported yet
  def added(s: String) = s.linesIterator // error: `linesIterator` of `String` is not supported yet
  def factory = Vector.newBuilder[Int] // error: is not supported yet
  def other = mutable.TreeSet(1) // error: `TreeSet` of `mutable` is not supported yet
  def typo(xs: List[Int]) = xs.lenght // error: did you mean `length`?
  def shadowed(xs: List[Int]) = xs.lazyZip(1) // error: `lazyZip`
  def overloaded(xs: List[Int]) = xs.startsWith(xs, 1) // error: passing over a `startsWith`
  def kept(xs: List[Int]) = xs.withFilter(_ > 0) // error: a `withFilter` that no
  def tested(xs: Seq[Int]) = xs.isInstanceOf[Vector[Int]] // error: a test of whether
  def boxed(x: Any) = x.isInstanceOf[Range] // error: a test of whether

  def use(f: Int => Int): Int = 1
  def use(x: Any): Int = 2
  def asFunction(xs: List[Int]) = use(xs) // error: passing over a `use`
}

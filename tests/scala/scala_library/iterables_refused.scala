// expect: rejected
import scala.collection.mutable

object Iterables {
  def same(a: Iterable[Int], b: Iterable[Int]): Boolean = a == b // error: compares `Iterable`s
  def among(all: List[Iterable[Int]]): Boolean = all.contains(Set(1)) // error: compares `Iterable`s
  def unlike: Boolean = Some(1) == List(1) // error: compares `Iterable`s

  def live(b: mutable.ListBuffer[Int]): Int = {
    val all: Iterable[Int] = b // error: later changes
    b += 1
    all.size
  }

  def view(m: mutable.Map[Int, Int]): Int = {
    val values = m.values // error: later changes
    m(1) = 1
    values.size
  }

  def twice(xs: IterableOnce[Int]): List[Int] = List.from(xs) ++ xs
  def once: List[Int] = twice(Iterator(1)) // error: later changes
  def cells(a: Array[Int]): List[Int] = twice(a) // error: later changes
}

// expect: invalid
// confirmed: true
import scala.collection.mutable

object Mutable {
  def queue(a: Int, b: Int): Int = { val q = mutable.Queue(a); q.enqueue(b); q.dequeue() }.ensuring(_ == b) // fails: postcondition
  def stack(s: mutable.Stack[Int]): Int = s.pop() // fails: precondition
  def count(m: mutable.Map[Int, BigInt], k: Int): Unit = m(k) += 1 // fails: precondition
  def chained(): Int = { val b = mutable.ListBuffer(1); val same = b += 2; same += 3; b.length }.ensuring(_ == 2) // fails: postcondition
  def late(): Int = { val b = mutable.ArrayBuffer(5, 2); b.foldLeft(b.remove(0) - 5)(_ max _) }.ensuring(_ == 5) // fails: postcondition
  def steps(): Int = { val it = List(1).iterator; it.next(); it.next() } // fails: precondition
}

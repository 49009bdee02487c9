// expect: valid
import scala.collection.mutable

object Mutable {
  def queue(a: Int, b: Int): Int = { val q = mutable.Queue(a); q.enqueue(b); q.dequeue() }.ensuring(_ == a)
  def stack(a: Int, b: Int): Int = { val s = mutable.Stack(a); s.push(b); s.pop() }.ensuring(_ == b)
  def seen(a: Int): Boolean = { val s = mutable.HashSet.empty[Int]; s.add(a) && !s.add(a) }.ensuring(res => res)
  def count(m: mutable.Map[Int, BigInt], k: Int): Unit = { m(k) = m.getOrElse(k, BigInt(0)) + 1 }.ensuring(_ => m.contains(k))
  def chained(): Int = { val b = mutable.ListBuffer(1); val same = b += 2; same += 3; b.length }.ensuring(_ == 3)
  def late(): Int = { val b = mutable.ArrayBuffer(1, 2); b.foldLeft(b.remove(0))(_ max _) }.ensuring(_ == 2)
  def steps(): Int = { val it = List(1, 2).iterator; it.next(); it.next() }.ensuring(_ == 2)
  def text(c: Char): String = { val b = new StringBuilder("a"); b += c; b.toString }.ensuring(_ == "a" + c)
}

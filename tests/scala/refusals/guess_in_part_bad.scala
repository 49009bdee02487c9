// expect: rejected
// why: a type argument that scalac settles otherwise also shows in members, parts and callers.
object Member {
  sealed trait Animal
  case class Cat() extends Animal
  case class Pipe[-T](n: Int)
  case class Sink[-T](n: Int) { def pipe: Pipe[T] = Pipe[T](n) }
  def sink[T](x: T): Sink[T] = Sink[T](0)
  def f(p: Pipe[Any]): Int = 1
  def f(p: Any): Int = 2
  def picked: Int = { val s = sink(Cat()); f(s.pipe) } // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object Part {
  sealed trait Animal
  case class Cat() extends Animal
  case class Pipe[-T](n: Int)
  case class Sink[-T](n: Int) { def pipe: Pipe[T] = Pipe[T](n) }
  def sink[T](x: T): Sink[T] = Sink[T](0)
  def f(p: Pipe[Any]): Int = 1
  def f(p: Any): Int = 2
  def picked: Int = { val (s, n) = (sink(Cat()), 1); f(s.pipe) } // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object Subject {
  sealed trait Animal
  case class Cat() extends Animal
  case class Pipe[-T](n: Int)
  case class Sink[-T](n: Int) { def pipe: Pipe[T] = Pipe[T](n) }
  def sink[T](x: T): Sink[T] = Sink[T](0)
  def f(p: Pipe[Any]): Int = 1
  def f(p: Any): Int = 2
  def picked: Int = sink(Cat()) match { case s => f(s.pipe) } // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object ThroughCall {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  def same[T](x: T): T = x
  def picked: Int = f(last((x: Animal) => 1, same(Cat()))) // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object ThroughBound {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T, U <: T](g: T => Int, x: U): T = x
  def picked: Int = f(last((x: Animal) => 1, Cat())) // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object InTuple {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  def picked: Int = { val t = (Cat(), 1); f(last((x: (Animal, Int)) => 1, t)._1) } // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object InferredResult {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  def pass[A, B <: A](b: B) = last((x: A) => 1, b)
  def picked: Int = f(pass[Animal, Cat](Cat())) // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object OverloadBelow {
  class P { def m(a: Any): Int = 2 }
  class Q extends P { def m(a: Int): Int = 1 }
  def last[T](g: T => Int, x: T): T = x
  def picked: Int = last((x: P) => 1, new Q).m(1) // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object NarrowerOverride {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  class P { def pet: Animal = Cat() }
  class Q extends P { override def pet: Cat = Cat() }
  def picked: Int = f(last((x: P) => 1, new Q).pet) // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

object Extension {
  sealed trait Animal
  case class Cat() extends Animal
  case class Box[+T](x: T)
  def box[T](g: T => Int, x: T): Box[T] = Box(x)
  extension (b: Box[Cat]) def n: Int = 1
  implicit class Rich(b: Box[Animal]) { def n: Int = 2 }
  def picked: Int = box((x: Animal) => 1, Cat()).n // error: scalac may know more exactly
  def claim(): Unit = assert(picked != 1)
}

// expect: valid
// why: a written type argument leaves nothing to guess.
object Member {
  sealed trait Animal
  case class Cat() extends Animal
  case class Pipe[-T](n: Int)
  case class Sink[-T](n: Int) { def pipe: Pipe[T] = Pipe[T](n) }
  def sink[T](x: T): Sink[T] = Sink[T](0)
  def f(p: Pipe[Any]): Int = 1
  def f(p: Any): Int = 2
  def picked: Int = { val s = sink[Any](Cat()); f(s.pipe) }
  def claim(): Unit = assert(picked == 1)
}

object Part {
  sealed trait Animal
  case class Cat() extends Animal
  case class Pipe[-T](n: Int)
  case class Sink[-T](n: Int) { def pipe: Pipe[T] = Pipe[T](n) }
  def sink[T](x: T): Sink[T] = Sink[T](0)
  def f(p: Pipe[Any]): Int = 1
  def f(p: Any): Int = 2
  def picked: Int = { val (s, n) = (sink[Any](Cat()), 1); f(s.pipe) }
  def claim(): Unit = assert(picked == 1)
}

object Subject {
  sealed trait Animal
  case class Cat() extends Animal
  case class Pipe[-T](n: Int)
  case class Sink[-T](n: Int) { def pipe: Pipe[T] = Pipe[T](n) }
  def sink[T](x: T): Sink[T] = Sink[T](0)
  def f(p: Pipe[Any]): Int = 1
  def f(p: Any): Int = 2
  def picked: Int = sink[Any](Cat()) match { case s => f(s.pipe) }
  def claim(): Unit = assert(picked == 1)
}

object ThroughCall {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  def same[T](x: T): T = x
  def picked: Int = f(last[Cat]((x: Animal) => 1, same(Cat())))
  def claim(): Unit = assert(picked == 1)
}

object ThroughBound {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T, U <: T](g: T => Int, x: U): T = x
  def picked: Int = f(last[Cat, Cat]((x: Animal) => 1, Cat()))
  def claim(): Unit = assert(picked == 1)
}

object InTuple {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  def picked: Int = { val t = (Cat(), 1); f(last[(Cat, Int)]((x: (Animal, Int)) => 1, t)._1) }
  def claim(): Unit = assert(picked == 1)
}

object InferredResult {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  def pass[A, B <: A](b: B): B = b
  def picked: Int = f(pass[Animal, Cat](Cat()))
  def claim(): Unit = assert(picked == 1)
}

object OverloadBelow {
  class P { def m(a: Any): Int = 2 }
  class Q extends P { def m(a: Int): Int = 1 }
  def last[T](g: T => Int, x: T): T = x
  def picked: Int = last[Q]((x: P) => 1, new Q).m(1)
  def claim(): Unit = assert(picked == 1)
}

object NarrowerOverride {
  sealed trait Animal
  case class Cat() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  def last[T](g: T => Int, x: T): T = x
  class P { def pet: Animal = Cat() }
  class Q extends P { override def pet: Cat = Cat() }
  def picked: Int = f(last[Q]((x: P) => 1, new Q).pet)
  def claim(): Unit = assert(picked == 1)
}

object Extension {
  sealed trait Animal
  case class Cat() extends Animal
  case class Box[+T](x: T)
  def box[T](g: T => Int, x: T): Box[T] = Box(x)
  extension (b: Box[Cat]) def n: Int = 1
  implicit class Rich(b: Box[Animal]) { def n: Int = 2 }
  def picked: Int = box[Cat]((x: Animal) => 1, Cat()).n
  def claim(): Unit = assert(picked == 1)
}

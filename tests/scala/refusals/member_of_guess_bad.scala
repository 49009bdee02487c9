// expect: rejected
// why: scalac infers `Dog` for each `pet`, and so finds other members
object MemberOfGuess {
  def first[T](value: T, use: T => Int): T = value

  object Mixin {
    sealed trait Food
    case class Bone() extends Food
    case class Fish() extends Food
    def eat(food: Food): Int = 1
    def eat(bone: Bone): Int = 2
    sealed trait Animal { def say(food: Food): Int = 1 }
    trait Loud { def say(bone: Bone): Int = 2 }
    case class Dog() extends Animal with Loud
    def test = {
      val pet = first(Dog(), (_: Animal) => 1)
      assert(pet.say(Bone()) == 1) // error: more exactly
    }
  }

  object PartOfResult {
    sealed trait Food
    case class Bone() extends Food
    case class Fish() extends Food
    def eat(food: Food): Int = 1
    def eat(bone: Bone): Int = 2
    sealed trait Animal { def meal: (Food, Int) }
    case class Dog() extends Animal { def meal: (Bone, Int) = (Bone(), 0) }
    def test = {
      val pet = first(Dog(), (_: Animal) => 1)
      assert(eat(pet.meal._1) == 1) // error: more exactly
    }
  }

  object RenamedParameters {
    sealed trait Food
    case class Bone() extends Food
    case class Fish() extends Food
    def eat(food: Food): Int = 1
    def eat(bone: Bone): Int = 2
    sealed trait Animal { def pick(a: Int, b: Int): Int }
    case class Dog() extends Animal { def pick(b: Int, a: Int): Int = b }
    def test = {
      val pet = first(Dog(), (_: Animal) => 1)
      assert(pet.pick(a = 1, b = 2) == 1) // error: more exactly
    }
  }

  object NamedImport {
    sealed trait Food
    case class Bone() extends Food
    case class Fish() extends Food
    def eat(food: Food): Int = 1
    def eat(bone: Bone): Int = 2
    sealed trait Animal { def meal: Food = Fish() }
    case class Dog() extends Animal { override def meal: Bone = Bone() }
    def test = {
      val pet = first(Dog(), (_: Animal) => 1)
      import pet.meal
      assert(eat(meal) == 1) // error: more exactly
    }
  }

  object WildcardImport {
    sealed trait Food
    case class Bone() extends Food
    case class Fish() extends Food
    def eat(food: Food): Int = 1
    def eat(bone: Bone): Int = 2
    sealed trait Animal { def say(food: Food): Int = 1 }
    case class Dog() extends Animal { def say(bone: Bone): Int = 2 }
    def test = {
      val pet = first(Dog(), (_: Animal) => 1)
      import pet._ // error: more exactly
      assert(say(Bone()) == 1)
    }
  }
}

// expect: rejected
// flags: --keep-going
sealed trait Coin // aside: may depend on `Tails`
case class Heads() extends Coin // aside: depends on `Coin`
case class Tails(year: Itn) extends Coin // error: `Itn` // aside: has an error
def toss(coin: Coin): Int = coin match { case Heads() => 0 } // aside: depends on `Coin`

sealed trait Door // aside: may depend on `Shut`
type Way = Door
case object Open extends Door // aside: depends on `Door`
case class Shut(key: Int,,) extends Way // error: syntax error // aside: has an error
def enter(door: Door): Int = door match { case Open => 0 } // aside: depends on `Door`

sealed trait Lamp // aside: may depend on `dim`
case object Lit extends Lamp // aside: depends on `Lamp`
def dim: Any = { new Lamp {}; missing } // error: `missing` // aside: has an error
def look(lamp: Lamp): Int = lamp match { case Lit => 0 } // aside: depends on `Lamp`

sealed trait Bell // aside: may depend on `mute`
case object Loud extends Bell // aside: depends on `Bell`
def mute: Any = { new Bell {}; if } // error: syntax error // aside: has an error
def ring(bell: Bell): Int = bell match { case Loud => 0 } // aside: depends on `Bell`

enum Suit { case Red, Black }
def play(suit: Suit): Int = suit match { case Suit.Red => 0 } // fails: match exhaustiveness

enum Rank { case Low; case High(n: Int,,) } // error: syntax error // aside: has an error
def rank(it: Rank): Int = it match { case _ => 0 } // aside: may depend on `Rank`
def none(it: Rank): Unit = assert(false) // aside: may depend on `Rank`

enum Mood { // aside: may depend on `Mood.Sad`
  case Glad
  case Sad(why: Strnig) // error: `Strnig` // aside: has an error
}
def cheer(mood: Mood): Int = mood match { case Mood.Glad => 0 } // aside: depends on `Mood`

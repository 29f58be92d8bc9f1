import groovy.transform.CompileStatic
import io.optimist.stm.Atomic
import java.awt.Point
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.function.Consumer
import org.example.library.Basket
import org.example.library.Registry

trait Labelled {
  List labels = []

  def label(text) { labels << text }
}

class Item implements Labelled {
  int stock = 5
  String owner = 'nobody'
  static int sold
  List tags = ['b', 'a']
  @Delegate(includes = 'push', interfaces = false) Deque stack = new ArrayDeque()
  Set sizes = new TreeSet()
  Map prices = [milk: 1]
  Map recent = new LinkedHashMap(4, 1f, true).tap { putAll(a: 1, b: 2) }
  Map groups = [:].withDefault { [] }
  List rows = [[n: 1], [n: 2]]
  int[] shelves = new int[2]
  String[][] grid = new String[1][1]
  StringBuilder text = new StringBuilder('x')
  BitSet bits = new BitSet()
  Date date = new Date(0)
  Point point = new Point()
  Vector vector = new Vector()
  Expando extras = new Expando()
  Binding variables = new Binding([:])
  Node tree = new Node(null, 'root')
  Iterator cursor = ([1, 2] as Integer[]).iterator()
  Closure counter = { int count = 0; { int step -> count += step } }()
  Queue queue = new ConcurrentLinkedQueue()
  Registry registry = new Registry()
  Basket basket = new Basket()

  def take(amount) { stock -= amount }

  def tagAll(String... more) { tags.addAll(more) }

  @CompileStatic
  void tagStatically() {
    tags << 'new'
    shelves[0]++
  }

  def methodMissing(String name, arguments) { tags << name }

  def propertyMissing(String name, value) { prices[name] = value }

  String toString() {
    [stock, owner, sold, labels, tags, stack, sizes, prices, recent, groups, rows, shelves, grid,
     text, bits, date.time, point, vector, extras, variables.variables, tree,
     cursor.hasNext(), counter(0), queue, registry, basket].toListString()
  }
}

class Tagging {
  static tag(List list, text) { list.add(text) }
}

class Till {
  List receipts = []

  @Atomic
  def apply(item, Closure change, boolean fails) {
    receipts << 'before'
    change(item)
    receipts << 'after'
    if (fails) {
      throw new IllegalStateException('declined')
    }
  }
}

Item.metaClass.restock = { -> delegate.tags << 'restocked' }

def undone = [
  method: { it.take(2) },
  property: { it.owner = 'Ann' },
  field: { it.@stock++ },
  'static field': { Item.sold += 3 },
  'computed name': { it."${'ta' + 'ke'}"(1) },
  'missing method': { it.bob() },
  'missing property': { it.tea = 4 },
  'added method': { it.restock() },
  'method by name': { it.tags.invokeMethod('add', 'new') },
  'variable arguments': { it.tagAll('c', 'd') },
  'spread arguments': { it.tags.add(*[0, 'new']) },
  'static compilation': { it.tagStatically() },
  trait: { it.label('new') },
  '@Delegate': { it.push('new') },
  category: { item -> use(Tagging) { item.tags.tag('new') } },
  'list shift': { it.tags << 'new' },
  'list method': { it.tags.add('new') },
  'list index': { it.tags[3] = 'new' },
  'list range': { it.tags[0..1] = ['new'] },
  'sort': { it.tags.sort { tag -> tag } },
  'removal by closure': { it.tags.removeAll { tag -> tag == 'a' } },
  'new receivers at one site': { item -> [item.tags, item.sizes, item.text]*.leftShift('new') },
  'map property': { it.prices.tea = 4 },
  'map index': { it.prices['milk']++ },
  'map key that is a GString': { it.prices["${it.owner}"] = 4 },
  'map entry': { it.prices.each { entry -> entry.value = 7 } },
  'map in order of access': { it.recent.a },
  'map with a default': { it.groups.fruit << 'fig' },
  'spread property': { it.rows*.n = 0 },
  'array': { it.shelves[1] = 9 },
  'nested array': { it.grid[0][0] = 'new' },
  'multiple assignment': { item -> item.with { (stock, owner) = [1, 'Ann'] } },
  'builder of text': { it.text << "${it.stock}" },
  'bit set': { it.bits[3] = true },
  "JDK's setter": { it.date.time = 5 },
  "JDK's field": { it.point.@x = 5 },
  'synchronized collection': { it.vector << 'new' },
  expando: { it.extras.colour = 'red' },
  binding: { it.variables.colour = 'red' },
  node: { it.tree.appendNode('leaf') },
  iterator: { it.cursor.next(); it.cursor.next() },
  'captured variable': { it.counter(1) },
  closure: { item -> [1, 2].each { item.tags << it } },
  'delegate of a closure': { it.tags.with { add('new') } },
  "delegate's property": { it.prices.with { tea = 4 } },
  'method pointer': { ['new'].each(it.tags.&add) },
  'curried closure': { it.tags.&add.curry(0)('new') },
  'memoized closure': { item -> { tag -> item.tags << tag }.memoize()('new') },
  'closure as an interface': { item -> ({ item.tags << it } as Consumer).accept('new') },
  'plain library call': { it.registry.stage('new') },
  'plain call of a dynamic library': { it.basket.stage('new') },
]

def staying = [
  'concurrent collection': { it.queue << 'new' },
  'thread-safe library': { it.registry.publish('new') },
  'thread-safe library by pointer': { ['new'].each(it.registry.&publish) },
  'thread-safe dynamic library': { it.basket.publish('new') },
]

def stateAfter = { Closure action ->
  Item.sold = 0
  def item = new Item()
  action(item)
  item.toString()
}

def declined = { Closure change ->
  stateAfter { item ->
    def till = new Till()
    try {
      till.apply(item, change, true)
    } catch (IllegalStateException expected) {
      item.tags.addAll(till.receipts)
    }
  }
}

def untouched = stateAfter {}

(undone + staying).each { name, change ->
  // The first call links the sites inside a transaction that is undone, and the second reuses them.
  def thrown = [declined(change), declined(change)]
  def committed = stateAfter { new Till().apply(it, change, false) }
  def plain = stateAfter(change)
  assert plain != untouched, name
  assert committed == plain, name
  def expected = name in staying ? plain : untouched
  if (thrown != [expected, expected]) {
    println "$name: $thrown, not $expected"
  }
}
println "${undone.size()} undone, ${staying.size()} staying"

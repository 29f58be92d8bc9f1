package io.optimist.integration.kotlin

import io.optimist.stm.Atomic
import java.util.concurrent.atomic.AtomicInteger
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.channels.toList
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking

/** Feeds coroutines from transactions that throw. */
private class Feeder {
    val channel = Channel<Int>(Channel.UNLIMITED)
    val state = MutableStateFlow(0)
    val launched = AtomicInteger()
    var own = 0

    @Atomic
    fun feedThenFail(scope: CoroutineScope, item: Int) {
        own++
        channel.trySend(item)
        state.value = item
        scope.launch(Dispatchers.Default) { launched.incrementAndGet() }
        throw ArithmeticException()
    }
}

fun main() {
    val feeder = Feeder()
    runBlocking {
        val received = async(Dispatchers.Default) { feeder.channel.toList() }
        for (item in 1..100) {
            runCatching { feeder.feedThenFail(this, item) }
        }
        feeder.channel.close()
        val items = received.await()
        println("received ${items.size} " + if (items == items.sorted()) "in order" else "mixed up")
    }
    println("state ${feeder.state.value}, launched ${feeder.launched}, own count ${feeder.own}")
}

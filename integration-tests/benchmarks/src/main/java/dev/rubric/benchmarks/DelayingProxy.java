package dev.rubric.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Stands on loopback before the database, makes each round trip longer, and counts them. */
final class DelayingProxy implements AutoCloseable {
    private final ServerSocket door = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final AtomicLong roundTrips = new AtomicLong();
    private final URI database;
    private final Duration delay;

    DelayingProxy(String jdbcUrl, Duration delay) throws IOException {
        this.database = URI.create(jdbcUrl.substring("jdbc:".length()));
        this.delay = delay;
        inBackground(() -> {
            while (!door.isClosed()) {
                connect(door.accept());
            }
        });
    }

    String jdbcUrl() {
        return "jdbc:postgresql://" + door.getInetAddress().getHostAddress() + ":" + door.getLocalPort()
                + database.getRawPath() + "?" + database.getRawQuery();
    }

    long roundTrips() {
        return roundTrips.get();
    }

    /** A round trip begins when the client speaks after the server has. */
    private void connect(Socket client) throws IOException {
        Socket server = new Socket(database.getHost(), database.getPort());
        AtomicBoolean answered = new AtomicBoolean(true);
        inBackground(() -> relay(server, client, () -> answered.set(true)));
        inBackground(() -> relay(client, server, () -> {
            if (answered.getAndSet(false)) {
                roundTrips.incrementAndGet();
                long end = System.nanoTime() + delay.toNanos();
                for (long left = delay.toNanos(); left > 0; left = end - System.nanoTime()) {
                    LockSupport.parkNanos(left);
                }
            }
        }));
    }

    private static void relay(Socket from, Socket to, Runnable beforeEachPacket) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            byte[] packet = new byte[1 << 16];
            for (int length = in.read(packet); length >= 0; length = in.read(packet)) {
                beforeEachPacket.run();
                to.getOutputStream().write(packet, 0, length);
            }
        }
    }

    private interface SocketWork {
        void run() throws IOException;
    }

    private static void inBackground(SocketWork work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException closed) {
                // That is how a relay ends. If it is too soon, the driver reports the lost connection.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        door.close();
    }
}

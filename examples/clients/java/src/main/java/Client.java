import dev.faultline.v1.InferenceServiceGrpc;
import dev.faultline.v1.LineScore;
import dev.faultline.v1.ScoreFileRequest;
import dev.faultline.v1.ScoreFileResponse;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Prints the five highest-scoring lines of a Java file. */
public class Client {
    public static void main(String[] args) throws IOException {
        ManagedChannel channel = Grpc.newChannelBuilder(args[0], InsecureChannelCredentials.create()).build();
        try {
            ScoreFileResponse reply = InferenceServiceGrpc.newBlockingStub(channel)
                    .withDeadlineAfter(30, TimeUnit.SECONDS)
                    .scoreFile(ScoreFileRequest.newBuilder().setSource(Files.readString(Path.of(args[1]))).build());
            System.out.println(reply.getModel());
            reply.getLinesList().stream()
                    .sorted(Comparator.comparingDouble(LineScore::getScore).reversed())
                    .limit(5)
                    .forEach(line -> System.out.printf(Locale.ROOT, "%d %.4f%n", line.getLine(), line.getScore()));
        } finally {
            channel.shutdownNow();
        }
    }
}

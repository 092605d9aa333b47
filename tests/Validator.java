import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.TreeSet;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.PDFAParser;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.results.ValidationResult;

/** Reads lines of "LEVEL PATH". Answers each with one line: "valid", or "invalid" and the rules that the file breaks. */
public class Validator {
    static String answer(String level, String path) throws Exception {
        PDFAFlavour flavour = PDFAFlavour.byFlavourId(level);
        try (InputStream file = new FileInputStream(path);
                PDFAParser parser = Foundries.defaultInstance().createParser(file, flavour)) {
            ValidationResult result = Foundries.defaultInstance().createValidator(flavour, false).validate(parser);
            Set<String> rules = new TreeSet<>();
            result.getFailedChecks().keySet().forEach(rule -> rules.add(rule.getClause() + "-" + rule.getTestNumber()));
            return result.isCompliant() ? "valid" : "invalid " + String.join(" ", rules);
        }
    }

    public static void main(String[] arguments) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            String[] words = request.split(" ", 2);
            try {
                System.out.println(answer(words[0], words[1]));
            } catch (Exception error) {
                System.out.println("invalid " + error.getClass().getSimpleName());
            }
        }
    }
}
